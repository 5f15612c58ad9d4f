package dev.backcourt.device.system

/** A request that the device turns down. [code] is a WebDriver error code. */
internal class Refusal(val code: String, message: String) : RuntimeException(message) {
    val httpStatus: Int
        get() = when (code) {
            "no such alert", "no such element", "stale element reference", "unknown command" -> 404
            "invalid argument", "invalid selector", "invalid element state" -> 400
            "unknown method" -> 405
            else -> 500
        }
}

internal fun invalidArgument(message: String): Nothing = throw Refusal("invalid argument", message)

/** [why] ends a sentence that begins with "The embedded device". */
internal fun unsupported(why: String): Nothing =
    throw Refusal("unknown method", "The embedded device $why. Use an emulator or a phone: --device SERIAL.")
