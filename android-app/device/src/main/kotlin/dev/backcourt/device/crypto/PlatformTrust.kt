package dev.backcourt.device.crypto

import java.net.Socket
import java.security.KeyStore
import java.security.cert.X509Certificate
import javax.net.ssl.ManagerFactoryParameters
import javax.net.ssl.SSLEngine
import javax.net.ssl.TrustManager
import javax.net.ssl.TrustManagerFactory
import javax.net.ssl.TrustManagerFactorySpi
import javax.net.ssl.X509ExtendedTrustManager

internal fun jdkTrustFactory(): TrustManagerFactory = TrustManagerFactory.getInstance("PKIX", "SunJSSE")

internal class TrustFactory : TrustManagerFactorySpi() {
    private val jdk = jdkTrustFactory()

    override fun engineInit(anchors: KeyStore?) = jdk.init(anchors)

    override fun engineInit(parameters: ManagerFactoryParameters?) = jdk.init(parameters)

    override fun engineGetTrustManagers() =
        arrayOf<TrustManager>(PlatformTrust(jdk.trustManagers.single() as X509ExtendedTrustManager))
}

/** Adds the method that `X509TrustManagerExtensions` looks for by reflection. */
class PlatformTrust(private val jdk: X509ExtendedTrustManager) : X509ExtendedTrustManager() {
    /** Returns the chain from the server's certificate to the trusted one, without any others that were sent. */
    @Suppress("unused")
    fun checkServerTrusted(chain: Array<X509Certificate>, authType: String, host: String?): List<X509Certificate> {
        // Android pays no heed to the type, and callers say "RSA" of any key.
        jdk.checkServerTrusted(chain, "UNKNOWN")
        val anchors = acceptedIssuers.toList()
        val path = mutableListOf(chain.first())
        while (path.last() !in anchors) {
            path += (anchors + chain).find { it !in path && it.hasSigned(path.last()) } ?: break
        }
        return path
    }

    private fun X509Certificate.hasSigned(other: X509Certificate) =
        subjectX500Principal == other.issuerX500Principal && runCatching { other.verify(publicKey) }.isSuccess

    override fun checkServerTrusted(chain: Array<X509Certificate>?, authType: String?) =
        jdk.checkServerTrusted(chain, authType)

    override fun checkServerTrusted(chain: Array<X509Certificate>?, authType: String?, socket: Socket?) =
        jdk.checkServerTrusted(chain, authType, socket)

    override fun checkServerTrusted(chain: Array<X509Certificate>?, authType: String?, engine: SSLEngine?) =
        jdk.checkServerTrusted(chain, authType, engine)

    override fun checkClientTrusted(chain: Array<X509Certificate>?, authType: String?) =
        jdk.checkClientTrusted(chain, authType)

    override fun checkClientTrusted(chain: Array<X509Certificate>?, authType: String?, socket: Socket?) =
        jdk.checkClientTrusted(chain, authType, socket)

    override fun checkClientTrusted(chain: Array<X509Certificate>?, authType: String?, engine: SSLEngine?) =
        jdk.checkClientTrusted(chain, authType, engine)

    override fun getAcceptedIssuers(): Array<X509Certificate> = jdk.acceptedIssuers
}
