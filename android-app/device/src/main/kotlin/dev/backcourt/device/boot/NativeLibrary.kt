package dev.backcourt.device.boot

import android.graphics.Bitmap
import android.graphics.Typeface
import android.text.Hyphenator
import dev.backcourt.device.field
import org.robolectric.nativeruntime.DefaultNativeRuntimeLoader
import org.robolectric.pluginapi.NativeRuntimeLoader
import java.io.File
import java.nio.ByteBuffer
import java.util.concurrent.atomic.AtomicReference

/** Loads Android's graphics and SQLite code from the [runtime] folder, where Robolectric would unpack it at each boot. */
internal class NativeLibrary(private val runtime: File) : DefaultNativeRuntimeLoader() {
    override fun ensureLoaded() {
        if (loaded.getAndSet(true)) return
        DefaultNativeRuntimeLoader::class.java.field<AtomicReference<NativeRuntimeLoader>>("nativeRuntimeLoader")
            .set(this)
        mapOf(
            "robolectric.nativeruntime.fontdir" to runtime.resolve("fonts").path + File.separator,
            "icu.data.path" to onlyFileIn("icu"),
            "icu.locale.default" to "en-US",
            "use_base_native_hostruntime" to "true",
            "core_native_classes" to coreClassNatives.joinToString(","),
            "graphics_native_classes" to graphicsNatives.joinToString(","),
            "method_binding_format" to METHOD_BINDING_FORMAT,
        ).forEach(System::setProperty)
        System.load(onlyFileIn("native"))
        invokeDeferredStaticInitializers()
        setNativeSystemProperty("ro.hyphen.data.dir", runtime.resolve("hyphen-data").path)
        Typeface.loadPreinstalledSystemFontMap()
        Hyphenator.init()
        lookUpBufferClasses()
    }

    /**
     * The native code looks up Java's buffer classes at their first use, and aborts the JVM if that fails. It can fail
     * on an image loader's threads, so the first use is here.
     */
    private fun lookUpBufferClasses() = with(Bitmap.createBitmap(1, 1, Bitmap.Config.ARGB_8888)) {
        copyPixelsToBuffer(ByteBuffer.allocate(byteCount))
        recycle()
    }

    private fun onlyFileIn(folder: String): String = runtime.resolve(folder).listFiles().orEmpty().single().path
}
