// The names that `toHaveFailed` takes: a kind of error, or the class of an exception.
import { likelyWord, unknownWord } from '../../../common/spelling.js';
import type { Timeline, TimelineRequest } from '../../trace/types.js';

const ioKinds = ['NetworkError', 'NoConnectionError', 'TimeoutError'];
const kinds = ['AuthFailureError', 'ClientError', 'ParseError', 'ServerError', ...ioKinds];
const volleyKinds = [...kinds, 'RedirectError', 'VolleyError'];

/** The platform's exceptions that a call commonly ends in, under their parents. */
const subclasses: Record<string, string[]> = {
  'java.io.IOException': [
    'java.io.EOFException',
    'java.io.FileNotFoundException',
    'java.io.InterruptedIOException',
    'java.net.HttpRetryException',
    'java.net.MalformedURLException',
    'java.net.ProtocolException',
    'java.net.SocketException',
    'java.net.UnknownHostException',
    'java.net.UnknownServiceException',
    'javax.net.ssl.SSLException',
  ],
  'java.io.InterruptedIOException': ['java.net.SocketTimeoutException'],
  'java.net.SocketException': [
    'java.net.BindException',
    'java.net.ConnectException',
    'java.net.NoRouteToHostException',
    'java.net.PortUnreachableException',
  ],
  'javax.net.ssl.SSLException': [
    'javax.net.ssl.SSLHandshakeException',
    'javax.net.ssl.SSLKeyException',
    'javax.net.ssl.SSLPeerUnverifiedException',
    'javax.net.ssl.SSLProtocolException',
  ],
};

/** The full name, the name without its package, and that of a nested class alone. */
function spellingsOf(exception: string): string[] {
  return [exception, exception.replace(/.*\./, ''), exception.replace(/.*[.$]/, '')];
}

const platformNames = Object.entries(subclasses).flat(2).flatMap(spellingsOf);

function parentsOf(exception: string): string[] {
  const parent = Object.keys(subclasses).find((name) => subclasses[name]?.includes(exception));
  return parent ? [parent, ...parentsOf(parent)] : [];
}

export function errorNamesOf({ error, exception }: TimelineRequest): string[] {
  return error ? [error, ...(exception ? spellingsOf(exception) : [])] : [];
}

/** Why it would prove nothing that the request did not end in an error of this name. */
export function doubtAbout(name: string, request: TimelineRequest, { requests }: Timeline): string | undefined {
  const { client, error, exception } = request;
  if (errorNamesOf(request).includes(name)) return undefined;
  if (error && client === 'volley' && platformNames.includes(name))
    return `Volley hands the app an error of its own in place of an exception. Name its kind, such as "${error}".`;
  if (error && exception) {
    const parents = [...parentsOf(exception), ...(ioKinds.includes(error) ? ['java.io.IOException'] : [])];
    if (parents.flatMap(spellingsOf).includes(name))
      return `A subclass does not count as its parent. Name the class itself, or the kind "${error}".`;
  }

  // An app may have errors of its own, but one that this test has not shown may be a slip of the pen.
  const ownKinds = client === 'volley' ? volleyKinds : kinds;
  const offered = [...new Set([...ownKinds.toSorted(), ...requests.flatMap(errorNamesOf)])];
  const known = [...offered, ...platformNames];
  if (known.includes(name)) return undefined;
  if (likelyWord(name, known)) return unknownWord('The error', name, known);
  return error ? unknownWord('The error', name, offered) : undefined;
}
