import { randomBytes, webcrypto } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { createSecureContext, type SecureContext } from 'node:tls';
// The X.509 package needs this polyfill to be loaded first.
import 'reflect-metadata';
import * as x509 from '@peculiar/x509';
import { LRUCache } from 'lru-cache';
import { authorityFile, isSoundAuthority } from '../../common/cache/keys.js';
import { cacheDir } from '../../common/cache-dir.js';
import { writeFileAtomic } from '../../common/files.js';
import { EnvironmentError } from '../../common/errors.js';

const algorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const dayMs = 86_400_000;
const { subtle } = webcrypto;

const newKeys = (): Promise<webcrypto.CryptoKeyPair> => subtle.generateKey(algorithm, true, ['sign', 'verify']);
const toPem = async (key: webcrypto.CryptoKey): Promise<string> =>
  x509.PemConverter.encode(await subtle.exportKey('pkcs8', key), 'PRIVATE KEY');

/** Backdated, since emulators' clocks lag, and long-lived, since tests step clocks. */
function validity(days: number): { serialNumber: string; notBefore: Date; notAfter: Date } {
  return {
    serialNumber: `01${randomBytes(15).toString('hex')}`,
    notBefore: new Date(Date.now() - 30 * dayMs),
    notAfter: new Date(Date.now() + days * dayMs),
  };
}

/** This user's certificate authority. It signs a certificate for each host that a client asks for. */
export class Authority {
  readonly #contexts = new LRUCache<string, Promise<SecureContext>>({
    max: 1000,
    memoMethod: (host) => this.#issue(host),
  });
  #leafKeys: Promise<webcrypto.CryptoKeyPair> | undefined;

  private constructor(
    private readonly certificate: x509.X509Certificate,
    private readonly key: webcrypto.CryptoKey,
  ) {}

  /** Key and certificate share a file, and the first writer wins, so workers that start together agree on one CA. */
  static async open(folder = cacheDir()): Promise<Authority> {
    const file = join(folder, authorityFile);
    try {
      // Another worker that also found the file damaged may remove the new one.
      for (let tries = 0; tries < 5; tries++) {
        const existing = await Authority.#read(file);
        if (existing) return existing;
        await writeFileAtomic(file, await createAuthority(), { mode: 0o600, overwrite: false }).catch(ignore('EEXIST'));
      }
      throw new Error('it does not stay as it was written');
    } catch (cause) {
      const advice = 'Delete it, or set BACKCOURT_CACHE_DIR to a folder you can write to.';
      throw new EnvironmentError(`The CA in ${file} cannot be used: ${(cause as Error).message}. ${advice}`, { cause });
    }
  }

  static async #read(file: string): Promise<Authority | undefined> {
    const pem = await readFile(file).catch(ignore('ENOENT'));
    if (pem === undefined) return undefined;
    const [der, key] = isSoundAuthority(pem) ? x509.PemConverter.decode(pem.toString()) : [];
    if (!der || !key) return void (await rm(file, { force: true }));
    const certificate = new x509.X509Certificate(der);
    return new Authority(certificate, await subtle.importKey('pkcs8', key, algorithm, false, ['sign']));
  }

  get pem(): string {
    return `${this.certificate.toString('pem')}\n`;
  }

  contextFor(host: string): Promise<SecureContext> {
    return this.#contexts.memo(host);
  }

  async #issue(host: string): Promise<SecureContext> {
    const keys = await (this.#leafKeys ??= newKeys());
    // A client that dials an address sends no name. 10.0.2.2 is how an emulator reaches its host.
    const names = new Set([host, 'localhost', '127.0.0.1', '::1', '10.0.2.2']);
    const leaf = await x509.X509CertificateGenerator.create({
      ...validity(790),
      subject: 'CN=backcourt mock server',
      issuer: this.certificate.subject,
      publicKey: keys.publicKey,
      signingKey: this.key,
      signingAlgorithm: algorithm,
      extensions: [
        new x509.BasicConstraintsExtension(false),
        new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
        new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
        new x509.SubjectAlternativeNameExtension(
          [...names].map((value) => ({ type: isIP(value) ? 'ip' : 'dns', value })),
        ),
        await x509.AuthorityKeyIdentifierExtension.create(this.certificate.publicKey),
      ],
    });
    return createSecureContext({ key: await toPem(keys.privateKey), cert: leaf.toString('pem') });
  }
}

async function createAuthority(): Promise<string> {
  const keys = await newKeys();
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    ...validity(20 * 365),
    name: `CN=backcourt test CA ${randomBytes(4).toString('hex')}`,
    keys,
    signingAlgorithm: algorithm,
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
    ],
  });
  return `${certificate.toString('pem')}\n${await toPem(keys.privateKey)}\n`;
}

function ignore(code: string): (error: NodeJS.ErrnoException) => undefined {
  return (error) => {
    if (error.code !== code) throw error;
  };
}
