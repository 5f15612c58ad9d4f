package dev.backcourt.device.keystore

import android.hardware.security.keymint.Algorithm
import android.hardware.security.keymint.EcCurve
import android.hardware.security.keymint.ErrorCode
import android.hardware.security.keymint.Tag
import java.security.GeneralSecurityException
import java.security.Key
import java.security.KeyFactory
import java.security.KeyPair
import java.security.KeyPairGenerator
import java.security.SecureRandom
import java.security.interfaces.ECKey
import java.security.interfaces.RSAKey
import java.security.spec.ECGenParameterSpec
import java.security.spec.PKCS8EncodedKeySpec
import java.security.spec.RSAKeyGenParameterSpec
import javax.crypto.spec.SecretKeySpec

/** Makes keys of the kinds and sizes that every phone supports. */
internal object KeyMaterial {
    private val AES_BITS = listOf(128, 192, 256)
    private val HMAC_BITS = 64..512 step Byte.SIZE_BITS
    private val RSA_BITS = listOf(1024, 2048, 3072, 4096)

    fun isSecret(rules: Parameters) = rules.number(Tag.ALGORITHM) in listOf(Algorithm.AES, Algorithm.HMAC)

    fun newSecret(rules: Parameters): Key {
        val bits = rules.number(Tag.KEY_SIZE) ?: 0
        if (rules.number(Tag.ALGORITHM) == Algorithm.HMAC && bits !in HMAC_BITS) refuseSize(bits)
        return secret(ByteArray(bits / Byte.SIZE_BITS).also(SecureRandom()::nextBytes), rules)
    }

    fun newPair(rules: Parameters): KeyPair {
        val bits = rules.number(Tag.KEY_SIZE) ?: 0
        val algorithm = pairAlgorithm(rules)
        val spec = when {
            algorithm == "RSA" && bits !in RSA_BITS -> refuseSize(bits)
            algorithm == "RSA" -> RSAKeyGenParameterSpec(bits, rules.long(Tag.RSA_PUBLIC_EXPONENT)?.toBigInteger())
            else -> ECGenParameterSpec("secp${bits}r1")
        }
        return KeyPairGenerator.getInstance(algorithm).apply { initialize(spec) }.generateKeyPair()
    }

    fun decode(encoded: ByteArray, rules: Parameters): Key = try {
        if (isSecret(rules)) {
            secret(encoded, rules)
        } else {
            KeyFactory.getInstance(pairAlgorithm(rules)).generatePrivate(PKCS8EncodedKeySpec(encoded))
        }
    } catch (failure: GeneralSecurityException) {
        refuse(ErrorCode.INVALID_ARGUMENT, "The key cannot be read: ${failure.message}")
    }

    fun bitsOf(key: Key): Int = when (key) {
        is RSAKey -> key.modulus.bitLength()
        is ECKey -> key.params.curve.field.fieldSize
        else -> key.encoded.size * Byte.SIZE_BITS
    }

    private fun secret(bytes: ByteArray, rules: Parameters): Key {
        val bits = bytes.size * Byte.SIZE_BITS
        val isAes = rules.number(Tag.ALGORITHM) == Algorithm.AES
        if (if (isAes) bits !in AES_BITS else bits < HMAC_BITS.first) refuseSize(bits)
        return SecretKeySpec(bytes, if (isAes) "AES" else "HMAC")
    }

    private fun pairAlgorithm(rules: Parameters): String = when {
        rules.number(Tag.ALGORITHM) == Algorithm.RSA -> "RSA"
        rules.number(Tag.ALGORITHM) != Algorithm.EC -> refuse(ErrorCode.UNSUPPORTED_ALGORITHM, "No such algorithm.")
        rules.number(Tag.EC_CURVE) == EcCurve.P_224 -> needsRealAndroid("a Keystore key on the curve P-224")
        rules.number(Tag.EC_CURVE) == EcCurve.CURVE_25519 -> needsRealAndroid("a Keystore key on Curve25519")
        else -> "EC"
    }

    private fun refuseSize(bits: Int): Nothing =
        refuse(ErrorCode.UNSUPPORTED_KEY_SIZE, "Not every phone supports such a key of $bits bits.")
}
