package dev.backcourt.weaver

import com.android.apksig.internal.apk.AndroidBinXmlParser
import java.nio.ByteBuffer

/** What the harness needs from AndroidManifest.xml. */
internal class Manifest private constructor(private val bytes: ByteArray) {
    var packageName = ""
    var launcherActivity: String? = null
    var minSdk = 1
    var targetSdk: Int? = null
    var testOnly = false
    val permissions = mutableListOf<String>()

    /** The activities that the shell may not start. */
    private val closed = mutableSetOf<String?>()
    private var hasStarter = false
    private var applicationEnd: Int? = null

    /** The manifest of the woven APK. Null if it needs no change. */
    fun woven(): ByteArray? =
        applicationEnd?.takeIf { closed.isNotEmpty() && !hasStarter }?.let { Starter.declareIn(bytes, it) }

    private fun read(xml: AndroidBinXmlParser) {
        var activity: String? = null
        val filter = mutableSetOf<String?>()
        var opensByFilter = false
        var endedTags = 0
        while (xml.next() != AndroidBinXmlParser.EVENT_END_DOCUMENT) {
            if (xml.eventType == AndroidBinXmlParser.EVENT_END_ELEMENT) {
                if (xml.name == "application" && applicationEnd == null) applicationEnd = endedTags
                endedTags++
            }
            if (xml.eventType != AndroidBinXmlParser.EVENT_START_ELEMENT) continue
            when (xml.name) {
                "manifest" -> packageName = xml.text { xml.getAttributeName(it) == "package" }.orEmpty()

                "uses-sdk" -> {
                    minSdk = xml.value(MIN_SDK)?.toIntOrNull() ?: minSdk
                    targetSdk = xml.value(TARGET_SDK)?.toIntOrNull()
                }

                "uses-permission" -> xml.value(NAME)?.let(permissions::add)

                "application" -> {
                    testOnly = xml.value(TEST_ONLY) == "true"
                    // Its permission guards each activity that names none.
                    xml.value(PERMISSION)?.let(closed::add)
                }

                "activity", "activity-alias" -> {
                    activity = xml.value(NAME).takeUnless { xml.value(ENABLED) == "false" }
                    hasStarter = hasStarter || activity == Starter.CLASS
                    val isGuarded = xml.value(PERMISSION) != null
                    if (isGuarded || xml.value(EXPORTED) != "true") closed += xml.value(NAME)
                    opensByFilter = !isGuarded && xml.value(EXPORTED) == null
                }

                "service", "receiver", "provider" -> activity = null

                "intent-filter" -> {
                    filter.clear()
                    if (opensByFilter) closed -= activity
                }

                "action", "category" -> filter.add(xml.value(NAME))
            }
            if (launcherActivity == null && filter.containsAll(LAUNCHER_FILTER)) {
                launcherActivity = activity?.let(::qualified)
                filter.clear()
            }
        }
    }

    private fun qualified(name: String) = when {
        name.startsWith('.') -> packageName + name
        '.' in name -> name
        else -> "$packageName.$name"
    }

    /** Android finds an attribute by its resource id. An obfuscator may have blanked the name. */
    private fun AndroidBinXmlParser.value(resourceId: Int) = text { getAttributeNameResourceId(it) == resourceId }

    private fun AndroidBinXmlParser.text(isWanted: (Int) -> Boolean) = (0 until attributeCount)
        .firstOrNull { isWanted(it) && getAttributeValueType(it) != AndroidBinXmlParser.VALUE_TYPE_UNSUPPORTED }
        ?.let(::getAttributeStringValue)

    companion object {
        const val THEME = 0x01010000
        const val NAME = 0x01010003
        const val PERMISSION = 0x01010006
        const val EXPORTED = 0x01010010
        private const val ENABLED = 0x0101000e
        private const val MIN_SDK = 0x0101020c
        private const val TARGET_SDK = 0x01010270
        private const val TEST_ONLY = 0x01010272
        private val LAUNCHER_FILTER = listOf("android.intent.action.MAIN", "android.intent.category.LAUNCHER")

        fun parse(bytes: ByteArray): Manifest = try {
            Manifest(bytes).apply { read(AndroidBinXmlParser(ByteBuffer.wrap(bytes))) }
        } catch (cause: Exception) {
            throw BadInput("its AndroidManifest.xml cannot be read (${cause.message}). Build the APK again.", cause)
        }
    }
}
