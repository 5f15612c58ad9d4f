package dev.backcourt.device.keystore

import android.hardware.security.keymint.BlockMode
import android.hardware.security.keymint.Digest
import android.hardware.security.keymint.ErrorCode
import android.hardware.security.keymint.KeyPurpose
import android.hardware.security.keymint.PaddingMode
import android.hardware.security.keymint.Tag
import java.security.Key
import java.security.KeyFactory
import java.security.MessageDigest
import java.security.PrivateKey
import java.security.SecureRandom
import java.security.Signature
import java.security.spec.MGF1ParameterSpec
import java.security.spec.PSSParameterSpec
import java.security.spec.X509EncodedKeySpec
import javax.crypto.BadPaddingException
import javax.crypto.Cipher
import javax.crypto.KeyAgreement
import javax.crypto.Mac
import javax.crypto.spec.GCMParameterSpec
import javax.crypto.spec.IvParameterSpec
import javax.crypto.spec.OAEPParameterSpec
import javax.crypto.spec.PSource

/** The arithmetic of one operation, which the JDK does. [finish] gets all the input that [update] has not taken. */
internal class KeyWork private constructor(
    val nonce: ByteArray? = null,
    val updateAad: ((ByteArray) -> Unit)? = null,
    val update: ((ByteArray) -> ByteArray?)? = null,
    val finish: (ByteArray) -> ByteArray,
) {
    companion object {
        private const val GCM_NONCE_BYTES = 12
        private const val AES_BLOCK_BYTES = 16

        fun begin(key: Key, request: Parameters): KeyWork = when (key.algorithm to request.number(Tag.PURPOSE)) {
            "AES" to KeyPurpose.ENCRYPT -> aes(Cipher.ENCRYPT_MODE, key, request)
            "AES" to KeyPurpose.DECRYPT -> aes(Cipher.DECRYPT_MODE, key, request)
            "HMAC" to KeyPurpose.SIGN -> hmac(key, request)
            "RSA" to KeyPurpose.DECRYPT -> rsaDecryption(key, request)
            "RSA" to KeyPurpose.SIGN -> rsaSignature(key, request)
            "EC" to KeyPurpose.SIGN -> signature(Signature.getInstance("${shortDigest(request)}withECDSA"), key)
            "EC" to KeyPurpose.AGREE_KEY -> agreement(key)
            else -> refuse(ErrorCode.UNSUPPORTED_PURPOSE, "A key of ${key.algorithm} cannot be used for this purpose.")
        }

        private fun shortDigest(request: Parameters) = digestName(request.number(Tag.DIGEST)).replace("-", "")

        private fun aes(direction: Int, key: Key, request: Parameters): KeyWork {
            val (mode, nonceBytes) = when (request.number(Tag.BLOCK_MODE)) {
                BlockMode.GCM -> "GCM" to GCM_NONCE_BYTES
                BlockMode.CBC -> "CBC" to AES_BLOCK_BYTES
                BlockMode.CTR -> "CTR" to AES_BLOCK_BYTES
                else -> "ECB" to null
            }
            val nonce = nonceBytes?.let { request.bytes(Tag.NONCE) ?: ByteArray(it).also(SecureRandom()::nextBytes) }
            if (nonce?.size != nonceBytes) refuse(ErrorCode.INVALID_NONCE, "$mode needs an IV of $nonceBytes bytes.")
            val tagBits = request.number(Tag.MAC_LENGTH)
            val spec = nonce?.let { if (tagBits == null) IvParameterSpec(it) else GCMParameterSpec(tagBits, it) }
            val padding = if (request.number(Tag.PADDING) == PaddingMode.PKCS7) "PKCS5Padding" else "NoPadding"
            val cipher = Cipher.getInstance("AES/$mode/$padding").apply { init(direction, key, spec) }
            return KeyWork(nonce, cipher::updateAAD, cipher::update, cipher::doFinal)
        }

        private fun hmac(key: Key, request: Parameters) =
            KeyWork(finish = Mac.getInstance("Hmac${shortDigest(request)}").apply { init(key) }::doFinal)

        private fun rsaDecryption(key: Key, request: Parameters): KeyWork {
            val (padding, spec) = when (request.number(Tag.PADDING)) {
                PaddingMode.RSA_OAEP -> "OAEPPadding" to oaep(request)
                PaddingMode.RSA_PKCS1_1_5_ENCRYPT -> "PKCS1Padding" to null
                else -> "NoPadding" to null
            }
            val cipher = Cipher.getInstance("RSA/ECB/$padding").apply { init(Cipher.DECRYPT_MODE, key, spec) }
            return KeyWork { input ->
                try {
                    cipher.doFinal(input)
                } catch (_: BadPaddingException) {
                    // KeyMint does not say what was wrong, since that would help an attacker.
                    refuse(ErrorCode.UNKNOWN_ERROR, "The input was not encrypted for this key with this padding.")
                }
            }
        }

        private fun oaep(request: Parameters): OAEPParameterSpec {
            val mask = MGF1ParameterSpec(digestName(request.number(Tag.RSA_OAEP_MGF_DIGEST) ?: Digest.SHA1))
            return OAEPParameterSpec(digestName(request.number(Tag.DIGEST)), "MGF1", mask, PSource.PSpecified.DEFAULT)
        }

        private fun rsaSignature(key: Key, request: Parameters): KeyWork = when (request.number(Tag.PADDING)) {
            PaddingMode.RSA_PKCS1_1_5_SIGN -> signature(Signature.getInstance("${shortDigest(request)}withRSA"), key)

            PaddingMode.RSA_PSS -> {
                val digest = digestName(request.number(Tag.DIGEST))
                val saltBytes = MessageDigest.getInstance(digest).digestLength
                val spec = PSSParameterSpec(digest, "MGF1", MGF1ParameterSpec(digest), saltBytes, 1)
                signature(Signature.getInstance("RSASSA-PSS").apply { setParameter(spec) }, key)
            }

            else -> {
                val cipher = Cipher.getInstance("RSA/ECB/NoPadding").apply { init(Cipher.ENCRYPT_MODE, key) }
                KeyWork(finish = cipher::doFinal)
            }
        }

        private fun signature(signature: Signature, key: Key): KeyWork {
            signature.initSign(key as PrivateKey)
            return KeyWork { input -> signature.apply { update(input) }.sign() }
        }

        private fun agreement(key: Key) = KeyWork { otherKey ->
            KeyAgreement.getInstance("ECDH").run {
                init(key)
                doPhase(KeyFactory.getInstance("EC").generatePublic(X509EncodedKeySpec(otherKey)), true)
                generateSecret()
            }
        }
    }
}
