// How much each hydrant can draw before some junction falls to the residual pressure, in SI.

/** In metres: the 20 psi of most fire codes. */
export const USUAL_FIRE_PRESSURE = 14;
