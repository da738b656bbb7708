declare module "*.css?inline" {
  const text: string;
  export default text;
}

declare module "*?worker&url" {
  const url: string;
  export default url;
}

/** VexFlow's copy, as a data: address. */
declare module "bravura-font" {
  export const Bravura: string;
}
