/** The RK3566 and the RK3588S have a subset of the blocks of the RK3568 and the RK3588. */
export const SOCS = ['rk3566', 'rk3568', 'rk3588', 'rk3588s'] as const;
export type Soc = (typeof SOCS)[number];

export const isSoc = (name: string | undefined): name is Soc => SOCS.some((soc) => soc === name);

/** The name that the compatibles of a chip's blocks carry. */
export type Family = 'rk3568' | 'rk3588';

export const familyOf = (soc: Soc): Family => (soc.startsWith('rk356') ? 'rk3568' : 'rk3588');

/** Whether it has all the blocks of its family. */
export const isFullChip = (soc: Soc): boolean => soc === familyOf(soc);
