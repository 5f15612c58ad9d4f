const versions = ['3.8', '3.12', '4', '5'] as const;
type Version = (typeof versions)[number];

/** The version of OkHttp in the app under test. */
export const version = (process.env.OKHTTP ?? '5') as Version;
if (!versions.includes(version)) throw new Error(`OKHTTP is "${version}". Use one of ${versions.join(', ')}.`);

/** Whether the app has this version of OkHttp or a later one. */
export const since = (first: Version) => versions.indexOf(version) >= versions.indexOf(first);
