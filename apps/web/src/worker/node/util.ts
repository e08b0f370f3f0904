export const getSystemErrorMap = () => new Map([[-2, ['ENOENT', 'it is not among the dropped files']]]);
