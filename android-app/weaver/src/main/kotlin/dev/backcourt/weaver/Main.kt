package dev.backcourt.weaver

import java.io.File
import kotlin.system.exitProcess

/** Something about the user's input that they can put right. The message follows the file's name. */
internal class BadInput(message: String, cause: Throwable? = null, val kind: Kind = Kind.OTHER) :
    Exception(message, cause) {
    enum class Kind(val exitCode: Int) { OTHER(2), BUNDLE(4), SET_WITH_UNIVERSAL_APK(5) }
}

/**
 * Arguments: input APK, output APK, probe dex, cache folder, keystore. Passwords come from the environment, where
 * other users cannot read them. Prints the app's description as JSON, or one line on stderr with its kind's exit code.
 */
fun main(args: Array<String>) {
    val (input, output, probe, cache, keystore) = args.map(::File)
    try {
        val signer = Signer(
            keystore,
            storePassword = System.getenv("BACKCOURT_KEYSTORE_PASSWORD").orEmpty(),
            alias = System.getenv("BACKCOURT_KEY_ALIAS"),
            keyPassword = System.getenv("BACKCOURT_KEY_PASSWORD"),
        )
        val weaver = ApkWeaver(Dex(probe.name, probe.readBytes()), DexCache(cache), signer)
        println(weaver.weave(input, output).toJson())
    } catch (problem: BadInput) {
        System.err.println(problem.message)
        exitProcess(problem.kind.exitCode)
    }
}
