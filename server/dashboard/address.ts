import type { RequestHandler } from 'express';

export const dashboardPath = '/__backcourt/dashboard';

/** A browser cannot add a header to the address that it opens, so the page itself takes the token as `?token=`. */
export const tokenFromAddress: RequestHandler = ({ query: { token }, headers }, _, next) => {
  if (typeof token === 'string') headers.authorization = `Bearer ${token}`;
  next();
};
