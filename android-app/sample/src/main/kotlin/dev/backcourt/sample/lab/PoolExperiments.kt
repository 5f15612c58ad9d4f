package dev.backcourt.sample.lab

import com.android.volley.toolbox.ByteArrayPool
import com.android.volley.toolbox.PoolingByteArrayOutputStream

/** A pool of 4,096 bytes to borrow from and give to by hand. The input field gives the size. */
class PoolExperiments(private val report: (String) -> Unit) : Experiments {
    private val pool = ByteArrayPool(4096)
    private val borrowed = mutableListOf<ByteArray>()

    override val title = "Buffer pool"

    override val buttons = mapOf(
        "Take" to sized(::take),
        "Give back" to { giveBack() },
        "Donate" to sized { donate(ByteArray(it)) },
        "Donate null" to { donate(null) },
        "Copy with pool" to sized { copy(it, pool) },
        "Copy without" to sized { copy(it, ByteArrayPool(0)) },
    )

    private fun sized(action: (bytes: Int) -> Unit) = { input: String ->
        input.toIntOrNull()?.takeIf { it in 1..1_000_000 }?.let(action) ?: report("Type a size from 1 to 1000000")
    }

    private fun take(bytes: Int) {
        borrowed += pool.getBuf(bytes)
        report("Asked for $bytes, got ${borrowed.last().size}")
    }

    private fun giveBack() {
        borrowed.forEach(pool::returnBuf)
        report("Gave back ${borrowed.map { it.size }}")
        borrowed.clear()
    }

    private fun donate(buffer: ByteArray?) {
        pool.returnBuf(buffer)
        report("Donated ${buffer?.size}")
    }

    private fun copy(bytes: Int, through: ByteArrayPool) {
        val data = ByteArray(bytes)
        repeat(10) { PoolingByteArrayOutputStream(through, bytes).use { it.write(data) } }
        report("Copied $bytes bytes 10 times")
    }
}
