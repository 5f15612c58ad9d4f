type Converter = (css: string, appPackage?: string) => Promise<{ strategy: string; selector: string }>;

/** Rewrites CSS with UiAutomator2's own converter, so that `#id` means the same on both devices. */
export const cssToNative: Converter = async (css, appPackage) => {
  // The package does not export this file. Its version is pinned, and a test covers the path.
  const url = new URL('build/lib/css/index.js', import.meta.resolve('appium-uiautomator2-driver/package.json'));
  const { cssToNativeLocator } = (await import(url.href)) as { cssToNativeLocator: Converter };
  return cssToNativeLocator(css, appPackage);
};
