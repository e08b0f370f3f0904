/** The vendor of the cards that are simulated here. It is the ID that virtual devices conventionally have. */
export const STOCK_VENDOR = 0x1b36;
