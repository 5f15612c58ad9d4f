package dev.backcourt.device.crypto

import dev.backcourt.device.field
import dev.backcourt.device.setField
import java.security.AlgorithmParameters
import java.security.Key
import java.security.PrivateKey
import java.security.PublicKey
import java.security.SecureRandom
import java.security.Signature
import java.security.cert.Certificate
import java.security.spec.AlgorithmParameterSpec
import javax.crypto.Cipher
import javax.crypto.Mac

/**
 * Android picks a provider for the key at each `init`, where the JDK keeps the first that it picked. Apps count on that
 * when one object takes a public key and then its private key from the Keystore.
 */
object ProviderChoice {
    private val SHARED_FIELDS = listOf("provider", "firstService", "serviceIterator")

    @JvmStatic
    fun init(cipher: Cipher, mode: Int, key: Key?) = cipher.reopened().init(mode, key)

    @JvmStatic
    fun init(cipher: Cipher, mode: Int, key: Key?, random: SecureRandom?) = cipher.reopened().init(mode, key, random)

    @JvmStatic
    fun init(cipher: Cipher, mode: Int, key: Key?, spec: AlgorithmParameterSpec?) =
        cipher.reopened().init(mode, key, spec)

    @JvmStatic
    fun init(cipher: Cipher, mode: Int, key: Key?, spec: AlgorithmParameterSpec?, random: SecureRandom?) =
        cipher.reopened().init(mode, key, spec, random)

    @JvmStatic
    fun init(cipher: Cipher, mode: Int, key: Key?, parameters: AlgorithmParameters?) =
        cipher.reopened().init(mode, key, parameters)

    @JvmStatic
    fun init(cipher: Cipher, mode: Int, key: Key?, parameters: AlgorithmParameters?, random: SecureRandom?) =
        cipher.reopened().init(mode, key, parameters, random)

    @JvmStatic
    fun init(cipher: Cipher, mode: Int, certificate: Certificate) = cipher.reopened().init(mode, certificate)

    @JvmStatic
    fun init(cipher: Cipher, mode: Int, certificate: Certificate, random: SecureRandom?) =
        cipher.reopened().init(mode, certificate, random)

    @JvmStatic
    fun init(mac: Mac, key: Key?) = mac.reopened().init(key)

    @JvmStatic
    fun init(mac: Mac, key: Key?, spec: AlgorithmParameterSpec?) = mac.reopened().init(key, spec)

    @JvmStatic
    fun initSign(signature: Signature, key: PrivateKey?) = signature.reopened().initSign(key)

    @JvmStatic
    fun initSign(signature: Signature, key: PrivateKey?, random: SecureRandom?) =
        signature.reopened().initSign(key, random)

    @JvmStatic
    fun initVerify(signature: Signature, key: PublicKey?) = signature.reopened().initVerify(key)

    @JvmStatic
    fun initVerify(signature: Signature, certificate: Certificate) = signature.reopened().initVerify(certificate)

    private fun Cipher.reopened() = reopen(this, Cipher::class.java, algorithm, "spi", "firstSpi", "transforms")

    private fun Mac.reopened() = reopen(this, Mac::class.java, algorithm, "spi")

    private fun Signature.reopened(): Signature {
        val isTheJdks = javaClass.enclosingClass == Signature::class.java
        return if (isTheJdks) reopen(this, Signature::class.java, algorithm, "sigSpi") else this
    }

    /** Only an object for which the app named no provider has a lock. It drops its first service when it chooses. */
    private fun <T : Any> reopen(used: T, engine: Class<T>, algorithm: String?, vararg ownFields: String): T {
        if (used.field<Any?>("lock") == null || used.field<Any?>("firstService") != null) return used
        val fresh = checkNotNull(AppSecurity.getInstance(algorithm, engine))
        (SHARED_FIELDS + ownFields).forEach { used.setField(it, fresh.field(it)) }
        return used
    }
}
