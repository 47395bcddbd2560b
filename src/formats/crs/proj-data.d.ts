declare module 'proj-data' {
  const definitions: Record<string, { proj4: string; wkt: string; esriwkt: string } | undefined>;
  export default definitions;
}
