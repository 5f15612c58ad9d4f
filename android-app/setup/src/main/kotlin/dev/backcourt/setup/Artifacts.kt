package dev.backcourt.setup

import java.io.File
import java.security.MessageDigest
import java.util.HexFormat

/** A jar in the Maven repository that is too large to ship, pinned by its SHA-256. */
internal class Artifact(coordinates: String, val sizeBytes: Long, private val sha256: String) {
    private val parts = coordinates.split(':')
    val name = parts[1]
    val fileName = "$name-${parts[2]}.jar"
    val path = "${parts[0].replace('.', '/')}/$name/${parts[2]}/$fileName"

    fun isIntact(file: File): Boolean {
        if (file.length() != sizeBytes) return false
        val digest = MessageDigest.getInstance("SHA-256")
        file.forEachBlock(1 shl 18) { buffer, length -> digest.update(buffer, 0, length) }
        return HexFormat.of().formatHex(digest.digest()) == sha256
    }
}

internal object Artifacts {
    val android = Artifact(
        "org.robolectric:android-all-instrumented:15-robolectric-14663667-2-i7",
        206_814_880,
        "725bfeef52877008fda3ee2ab764577f50d4195ac8954ee54b937f1266bf48bb",
    )
    val fonts = Artifact(
        "org.robolectric:nativeruntime-dist-compat:1.0.20",
        164_809_912,
        "f25c88ce3a02c5f88cf2fb474c2e9c220ec5fa7ba3ac3deeef3d6d26d7861385",
    )
    val libraries = listOf(
        Artifact(
            "org.robolectric:shadows-framework:4.18.1",
            5_046_013,
            "61ff68ef6a7d067538839cb0fb47fda18f3d7755312462ab33107bbc5c82ec33",
        ),
        Artifact(
            "com.google.guava:guava:33.7.2-jre",
            3_057_659,
            "b530942257fb935f8b2cfaa5f8eb5bd59c555fd8e8d01b8ce98912e077ea606c",
        ),
        Artifact(
            "com.ibm.icu:icu4j:79.1",
            15_257_985,
            "28b292e60d0d00c496bae88a15b2615f89f781be13670aeac9dc90f189570e07",
        ),
        Artifact(
            "org.bouncycastle:bcprov-jdk18on:1.86",
            7_224_011,
            "2af190b300cbb0b35e248ccf5f4a06b6072030aeb3da7a98ec73abe5b4cb371f",
        ),
        Artifact(
            "org.conscrypt:conscrypt-openjdk-uber:2.8.0",
            6_997_816,
            "4022024808c54211275c7d58ed81e4e13ed8ba170351588cba19f6b947478668",
        ),
    )
    val all = libraries + android + fonts
}
