package dev.backcourt.device.boot

import android.os.Build
import android.os.SystemProperties

/** What `Build` says of the device. Libraries that read "robolectric" there take themselves to be in a unit test. */
internal object DeviceIdentity {
    val userAgent get() = "Dalvik/2.1.0 (Linux; U; Android ${Build.VERSION.RELEASE}; ${Build.MODEL} Build/${Build.ID})"

    /** `Build` reads these once, so this must come before any other use of the framework. */
    fun publish() {
        val id = SystemProperties.get("ro.build.id")
        val release = SystemProperties.get("ro.build.version.release")
        mapOf(
            "ro.product.manufacturer" to "Backcourt",
            "ro.product.brand" to "backcourt",
            "ro.product.model" to "Backcourt",
            "ro.product.name" to "embedded",
            "ro.product.device" to "embedded",
            "ro.product.board" to "embedded",
            "ro.hardware" to "embedded",
            "ro.build.type" to "user",
            "ro.build.tags" to "release-keys",
            "ro.build.display.id" to id,
            "ro.build.fingerprint" to "backcourt/embedded/embedded:$release/$id/1:user/release-keys",
        ).forEach(SystemProperties::set)
    }
}
