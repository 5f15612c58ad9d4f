/** The bundler turns these imports into the page's one stylesheet. */
declare module '*.css';
