package dev.backcourt.device.crypto

import com.android.internal.org.bouncycastle.jcajce.provider.keystore.bc.BcKeyStoreSpi
import com.android.internal.org.bouncycastle.jce.provider.BouncyCastleProvider
import dev.backcourt.device.keystore.Keystore
import dev.backcourt.device.process.OwnTime
import org.conscrypt.Conscrypt
import java.security.Provider
import java.security.Security

/**
 * Android's security providers. Ciphers and keys are the code that a phone runs: Conscrypt, Android's cut of Bouncy
 * Castle and its Keystore client. TLS, certificates and digests are the JDK's, so an app that only uses https loads no
 * native library.
 */
internal object AndroidProviders {
    private val CONSCRYPT_TYPES = setOf(
        "AlgorithmParameters", "Cipher", "KeyAgreement", "KeyFactory", "KeyGenerator", "KeyPairGenerator", "Mac",
        "SecretKeyFactory", "SecureRandom", "Signature",
    )
    private val TLS_TYPES = setOf("KeyManagerFactory", "SSLContext", "TrustManagerFactory")
    private val OPERATION_TYPES = setOf("Cipher", "Mac", "Signature")

    private val keystore = lazy { Keystore.keyProvider() }
    private val conscrypt = lazy { Conscrypt.newProvider() }
    private val bouncyCastle = lazy { BouncyCastleProvider() }
    private val digests = FromJdk("SUN", "MessageDigest", "MD5", "SHA-1", "SHA-224", "SHA-256", "SHA-384", "SHA-512")
    private val keystoreOperations = Library({ type, _ -> type in OPERATION_TYPES && keystore.isInitialized() }) {
        Keystore.operationProvider()
    }

    /** In Android's order. */
    val all: List<Provider> by lazy {
        val trustManagers = Single("TrustManagerFactory", "PKIX", "X509") { TrustFactory() }
        val keyManagers = Single("KeyManagerFactory", "PKIX", "X509") {
            Security.getProvider("SunJSSE").getService("KeyManagerFactory", "PKIX").newInstance(null)
        }
        listOf(
            LazyProvider("AndroidNSSP", trustManagers),
            LazyProvider(
                "AndroidOpenSSL",
                digests,
                FromJdk("SunJSSE", "SSLContext", "Default", "TLS", "TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"),
                FromJdk("SUN", "CertificateFactory", "X.509"),
                Library({ type, _ -> type in CONSCRYPT_TYPES }) { conscrypt.value },
            ),
            LazyProvider(
                "CertPathProvider",
                FromJdk("SUN", "CertPathBuilder", "PKIX"),
                FromJdk("SUN", "CertPathValidator", "PKIX"),
            ),
            LazyProvider("AndroidKeyStoreBCWorkaround", keystoreOperations),
            LazyProvider(
                "BC",
                // Any app that sets up its own trust makes one of these, and needs nothing else of Bouncy Castle.
                Single("KeyStore", "BKS") { OwnTime.excuse { BcKeyStoreSpi.Std() } },
                Library({ type, name -> type !in TLS_TYPES && !name.startsWith("Android") }) { bouncyCastle.value },
            ),
            LazyProvider("HarmonyJSSE", trustManagers, keyManagers, Single("KeyStore", "AndroidCAStore") { CaStore() }),
            LazyProvider("AndroidKeyStore", Library({ _, _ -> true }) { keystore.value }),
        ) + signedStandIns()
    }

    /**
     * Bouncy Castle's own look-ups search the JDK's list, and so does TLS with a key from the Keystore. The JDK also looks
     * there for algorithms that it can do without, which must not make anything load.
     */
    fun putBehindTheJdks() {
        val forBouncyCastle = Library({ type, _ -> bouncyCastle.isInitialized() && type in CONSCRYPT_TYPES }) {
            conscrypt.value
        }
        // A BKS store asks for these to protect a key, before the rest of Bouncy Castle has loaded.
        val ofBouncyCastle = Library({ _, name -> bouncyCastle.isInitialized() || name.startsWith("PBE") }) {
            bouncyCastle.value
        }
        Security.addProvider(LazyProvider("AndroidOpenSSL", digests, forBouncyCastle))
        Security.addProvider(LazyProvider("AndroidKeyStoreBCWorkaround", keystoreOperations))
        Security.addProvider(LazyProvider("BC", ofBouncyCastle))
    }

    /** Oracle's build of the JDK takes ciphers only from providers that Oracle has signed, and passes over Android's. */
    private fun signedStandIns(): List<Provider> {
        if (!System.getProperty("java.runtime.name").startsWith("Java(TM)")) return emptyList()
        return listOf(Security.getProvider("SunJCE"), org.bouncycastle.jce.provider.BouncyCastleProvider())
    }
}
