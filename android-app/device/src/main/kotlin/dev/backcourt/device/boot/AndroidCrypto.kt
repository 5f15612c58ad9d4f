package dev.backcourt.device.boot

import dev.backcourt.device.process.AppCalls
import org.bouncycastle.jce.provider.BouncyCastleProvider
import java.security.Provider

/** Supplies what Android's providers have and the JDK's lack. Bouncy Castle is slow to load, so it waits to be needed. */
@Suppress("DEPRECATION")
internal class AndroidCrypto : Provider("BC", 1.0, "PKCS #7 padding and BKS key stores, as on Android") {
    private val bouncyCastle: Provider by lazy { BouncyCastleProvider() }

    override fun getService(type: String, algorithm: String): Service? = when {
        type == "Cipher" && algorithm.endsWith("/PKCS7Padding", ignoreCase = true) ->
            bouncyCastle.getService(type, algorithm.substringBefore('/'))

        type == "KeyStore" && algorithm == "BKS" -> bouncyCastle.getService(type, algorithm)

        algorithm == "AndroidKeyStore" -> null.also { AppCalls.refuse("code that needs the Android Keystore") }

        else -> null
    }
}
