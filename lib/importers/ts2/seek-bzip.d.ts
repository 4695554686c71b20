declare module 'seek-bzip' {
  const bzip: { decode(input: Buffer, expectedSize?: number): Buffer };
  export default bzip;
}
