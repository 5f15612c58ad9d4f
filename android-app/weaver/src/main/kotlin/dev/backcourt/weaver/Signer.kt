package dev.backcourt.weaver

import com.android.apksig.ApkSigner
import com.android.apksig.KeyConfig
import java.io.File
import java.security.KeyStore
import java.security.PrivateKey
import java.security.cert.X509Certificate

/** Aligns and signs. The key is read first, so a wrong password is reported before any work is done. */
internal class Signer(keystore: File, storePassword: String, alias: String?, keyPassword: String?) {
    private val config: ApkSigner.SignerConfig

    init {
        val wayOut = "Give a JKS or PKCS12 file, with its password in BACKCOURT_KEYSTORE_PASSWORD."
        val store = unlocking(keystore, wayOut) { KeyStore.getInstance(keystore, storePassword.toCharArray()) }
        val aliases = store.aliases().toList().filter(store::isKeyEntry)
        val chosen = (if (alias == null) aliases.singleOrNull() else alias.takeIf(store::isKeyEntry))
            ?: throw BadInput("the keystore $keystore holds the keys $aliases. Name one in BACKCOURT_KEY_ALIAS.")
        val key = unlocking(keystore, "Put the password of the key $chosen in BACKCOURT_KEY_PASSWORD.") {
            store.getKey(chosen, (keyPassword ?: storePassword).toCharArray()) as PrivateKey
        }
        val chain = store.getCertificateChain(chosen).map { it as X509Certificate }
        config = ApkSigner.SignerConfig.Builder("CERT", KeyConfig.Jca(key), chain).build()
    }

    fun sign(input: File, output: File, minSdk: Int) = ApkSigner.Builder(listOf(config))
        .setInputApk(input)
        .setOutputApk(output)
        .setMinSdkVersion(minSdk)
        .setV1SigningEnabled(minSdk < FIRST_SDK_WITH_V2)
        .setV3SigningEnabled(false)
        .setAlignmentPreserved(false)
        .setLibraryPageAlignmentBytes(LIBRARY_PAGE_BYTES)
        .build()
        .sign()

    private fun <T> unlocking(keystore: File, wayOut: String, read: () -> T): T = try {
        read()
    } catch (cause: Exception) {
        throw BadInput("the keystore $keystore cannot be opened (${cause.message}). $wayOut", cause)
    }

    private companion object {
        const val FIRST_SDK_WITH_V2 = 24
        const val LIBRARY_PAGE_BYTES = 16 * 1024
    }
}
