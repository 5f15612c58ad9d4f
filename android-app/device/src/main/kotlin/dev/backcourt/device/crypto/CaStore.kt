package dev.backcourt.device.crypto

import java.io.InputStream
import java.io.OutputStream
import java.security.Key
import java.security.KeyStore
import java.security.KeyStoreSpi
import java.security.cert.Certificate
import java.util.Collections
import java.util.Enumeration
import javax.net.ssl.X509TrustManager

/** `AndroidCAStore`: the system's trusted certificates, which are the JDK's. An app can only read it. */
internal class CaStore : KeyStoreSpi() {
    private val certificates by lazy {
        val trust = jdkTrustFactory().apply { init(null as KeyStore?) }.trustManagers.single() as X509TrustManager
        trust.acceptedIssuers.associateBy { "system:%08x.0".format(it.hashCode()) }
    }

    override fun engineLoad(stream: InputStream?, password: CharArray?) {
        if (stream != null) readOnly()
    }

    override fun engineAliases(): Enumeration<String> = Collections.enumeration(certificates.keys)

    override fun engineSize() = certificates.size

    override fun engineContainsAlias(alias: String) = alias in certificates

    override fun engineIsCertificateEntry(alias: String) = alias in certificates

    override fun engineGetCertificate(alias: String) = certificates[alias]

    override fun engineGetCertificateAlias(wanted: Certificate?) = certificates.entries.find { it.value == wanted }?.key

    override fun engineGetCreationDate(alias: String) = certificates[alias]?.notBefore

    override fun engineIsKeyEntry(alias: String) = false

    override fun engineGetKey(alias: String, password: CharArray?) = null

    override fun engineGetCertificateChain(alias: String) = null

    override fun engineSetKeyEntry(alias: String, key: Key?, password: CharArray?, chain: Array<Certificate>?) =
        readOnly()

    override fun engineSetKeyEntry(alias: String, key: ByteArray?, chain: Array<Certificate>?) = readOnly()

    override fun engineSetCertificateEntry(alias: String, certificate: Certificate?) = readOnly()

    override fun engineDeleteEntry(alias: String) = readOnly()

    override fun engineStore(stream: OutputStream?, password: CharArray?) = readOnly()

    private fun readOnly(): Unit = throw UnsupportedOperationException()
}
