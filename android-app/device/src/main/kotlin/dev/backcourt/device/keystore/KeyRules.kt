package dev.backcourt.device.keystore

import android.hardware.security.keymint.Digest
import android.hardware.security.keymint.ErrorCode
import android.hardware.security.keymint.KeyPurpose
import android.hardware.security.keymint.PaddingMode
import android.hardware.security.keymint.Tag

/** Holds each use of a key to what was allowed when the key was made, as the keystore daemon and KeyMint do. */
internal object KeyRules {
    private class Choice(val name: String, val tag: Int, val refusal: Int)

    private val purpose = Choice("purpose", Tag.PURPOSE, ErrorCode.INCOMPATIBLE_PURPOSE)
    private val choices = listOf(
        Choice("algorithm", Tag.ALGORITHM, ErrorCode.INCOMPATIBLE_ALGORITHM),
        Choice("block mode", Tag.BLOCK_MODE, ErrorCode.INCOMPATIBLE_BLOCK_MODE),
        Choice("padding", Tag.PADDING, ErrorCode.INCOMPATIBLE_PADDING_MODE),
        Choice("digest", Tag.DIGEST, ErrorCode.INCOMPATIBLE_DIGEST),
        Choice("MGF1 digest", Tag.RSA_OAEP_MGF_DIGEST, ErrorCode.INCOMPATIBLE_MGF_DIGEST),
    )

    fun enforce(rules: Parameters, request: Parameters) {
        val originates = request.number(Tag.PURPOSE) in listOf(KeyPurpose.ENCRYPT, KeyPurpose.SIGN)
        enforceDates(rules, if (originates) Tag.ORIGINATION_EXPIRE_DATETIME else Tag.USAGE_EXPIRE_DATETIME)
        enforce(purpose, rules, request)
        if (originates && Tag.NONCE in request && Tag.CALLER_NONCE !in rules) {
            refuse(ErrorCode.CALLER_NONCE_PROHIBITED, "The key requires randomized encryption.")
        }
        if (Tag.NO_AUTH_REQUIRED !in rules) refuse(ErrorCode.KEY_USER_NOT_AUTHENTICATED, "There is no lock screen.")
        choices.forEach { enforce(it, rules, request) }
        if (request.number(Tag.PADDING) == PaddingMode.RSA_OAEP && request.number(Tag.DIGEST) == Digest.NONE) {
            refuse(ErrorCode.INCOMPATIBLE_DIGEST, "OAEP needs a digest.")
        }
        if ((request.number(Tag.MAC_LENGTH) ?: Int.MAX_VALUE) < (rules.number(Tag.MIN_MAC_LENGTH) ?: 0)) {
            refuse(ErrorCode.INVALID_MAC_LENGTH, "The key does not allow so short a tag.")
        }
    }

    private fun enforce(choice: Choice, rules: Parameters, request: Parameters) {
        val chosen = request.number(choice.tag) ?: return
        if (chosen !in
            rules.numbers(choice.tag)
        ) {
            refuse(choice.refusal, "The key was not made for this ${choice.name}.")
        }
    }

    private fun enforceDates(rules: Parameters, endTag: Int) {
        val now = System.currentTimeMillis()
        if (now < (rules.long(Tag.ACTIVE_DATETIME) ?: now)) refuse(ErrorCode.KEY_NOT_YET_VALID, "It is too early.")
        if (now > (rules.long(endTag) ?: now)) refuse(ErrorCode.KEY_EXPIRED, "It is too late.")
    }
}
