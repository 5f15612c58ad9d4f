package dev.backcourt.device.keystore

import android.hardware.security.keymint.Digest
import android.hardware.security.keymint.ErrorCode
import android.hardware.security.keymint.KeyParameter
import android.hardware.security.keymint.KeyParameterValue
import android.os.ServiceSpecificException
import dev.backcourt.device.field

/** Android's own provider turns [code] into the exception that the app gets. */
internal fun refuse(code: Int, why: String): Nothing = throw ServiceSpecificException(code, why)

internal fun parameter(tag: Int, value: KeyParameterValue) = KeyParameter().also {
    it.tag = tag
    it.value = value
}

/** KeyMint's tagged values, which say both what a key allows and what an operation asks for. */
internal class Parameters(val all: List<KeyParameter>) {
    operator fun contains(tag: Int) = all.any { it.tag == tag }

    fun numbers(tag: Int): List<Int> = values(tag)

    fun number(tag: Int): Int? = numbers(tag).firstOrNull()

    /** Dates are of this kind too. */
    fun long(tag: Int): Long? = values<Long>(tag).firstOrNull()

    fun bytes(tag: Int): ByteArray? = values<ByteArray>(tag).firstOrNull()

    fun with(tag: Int, value: KeyParameterValue) = Parameters(all.filter { it.tag != tag } + parameter(tag, value))

    /** The union has a getter for each of its many kinds, and one field behind them all. */
    private fun <T> values(tag: Int): List<T> = all.filter { it.tag == tag }.map { it.value.field("_value") }
}

internal fun digestName(digest: Int?): String = when (digest) {
    Digest.NONE -> "NONE"
    Digest.MD5 -> "MD5"
    Digest.SHA1 -> "SHA-1"
    Digest.SHA_2_224 -> "SHA-224"
    Digest.SHA_2_256 -> "SHA-256"
    Digest.SHA_2_384 -> "SHA-384"
    Digest.SHA_2_512 -> "SHA-512"
    else -> refuse(ErrorCode.UNSUPPORTED_DIGEST, "There is no digest $digest.")
}
