package dev.backcourt.device.keystore

import android.hardware.security.keymint.ErrorCode
import android.os.Binder
import android.os.IBinder
import android.system.keystore2.IKeystoreOperation
import java.io.ByteArrayOutputStream
import java.security.GeneralSecurityException
import java.security.ProviderException
import javax.crypto.AEADBadTagException
import javax.crypto.IllegalBlockSizeException

/** One use of a key, from its first input to its result. Any failure ends it. */
internal class KeyOperation(private val entry: KeyEntry, private val work: KeyWork) : IKeystoreOperation.Default() {
    private val binder = Binder()
    private val pending = ByteArrayOutputStream()
    private var hasEnded = false

    override fun asBinder(): IBinder = binder

    override fun updateAad(input: ByteArray) = step(isLast = false) {
        (work.updateAad ?: refuse(ErrorCode.INVALID_TAG, "Only GCM takes associated data."))(input)
    }

    override fun update(input: ByteArray): ByteArray? = step(isLast = false) {
        if (work.update == null) pending.write(input)
        work.update?.invoke(input)
    }

    override fun finish(input: ByteArray?, signature: ByteArray?): ByteArray = step(isLast = true) {
        input?.let(pending::write)
        work.finish(pending.toByteArray()).also { if (entry.countUse()) Keystore.remove(entry) }
    }

    override fun abort() = step(isLast = true) {}

    @Synchronized
    private fun <T> step(isLast: Boolean, action: () -> T): T {
        if (hasEnded) refuse(ErrorCode.INVALID_OPERATION_HANDLE, "The operation has ended.")
        hasEnded = true
        try {
            return action().also { hasEnded = isLast }
        } catch (failure: GeneralSecurityException) {
            refuse(codeOf(failure), failure.message.orEmpty())
        } catch (failure: ProviderException) {
            // JDK 17 throws this for a GCM input that is shorter than its tag.
            refuse(ErrorCode.INVALID_INPUT_LENGTH, failure.message.orEmpty())
        }
    }

    private fun codeOf(failure: GeneralSecurityException) = when (failure) {
        is AEADBadTagException -> ErrorCode.VERIFICATION_FAILED
        is IllegalBlockSizeException -> ErrorCode.INVALID_INPUT_LENGTH
        else -> ErrorCode.INVALID_ARGUMENT
    }
}
