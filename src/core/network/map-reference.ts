// Where on Earth a network's coordinates lie, and whose map they came from.

/** At least one of the two is given. x is always east or longitude, whatever order the system's register has. */
export interface CoordinateSystem {
  epsg?: number;
  /** Well-known text, or a PROJ string. It is used where there are both. */
  wkt?: string;
}

export interface MapReference {
  /** Of every x and y. Absent: not known. */
  crs?: CoordinateSystem;
  /** Lines that every map and export of the network must carry, such as OpenStreetMap's. */
  credits?: string[];
}
