package dev.backcourt.device.boot

import dev.backcourt.device.Folders
import dev.backcourt.device.setField
import org.robolectric.RuntimeEnvironment
import org.robolectric.android.AndroidSdkShadowMatcher
import org.robolectric.annotation.GraphicsMode
import org.robolectric.annotation.LooperMode
import org.robolectric.annotation.ResourcesMode
import org.robolectric.annotation.SQLiteMode
import org.robolectric.config.ConfigurationRegistry
import org.robolectric.interceptors.AndroidInterceptors
import org.robolectric.internal.bytecode.Interceptor
import org.robolectric.internal.bytecode.Interceptors
import org.robolectric.internal.bytecode.InvokeDynamicSupport
import org.robolectric.internal.bytecode.MethodRef
import org.robolectric.internal.bytecode.MethodSignature
import org.robolectric.internal.bytecode.RobolectricInternals
import org.robolectric.internal.bytecode.ShadowInvalidator
import org.robolectric.internal.bytecode.ShadowMap
import org.robolectric.internal.bytecode.ShadowWrangler
import org.robolectric.util.Function
import java.lang.invoke.MethodHandle
import java.lang.invoke.MethodHandles
import java.lang.invoke.MethodType
import java.util.Locale

/**
 * Makes Android's framework runnable in this JVM. Robolectric's jar is already instrumented, so it sits on the plain
 * class path, with no test runner and no sandbox loader: that is what lets the JVM archive its classes.
 */
internal object Framework {
    const val API_LEVEL = 35

    fun boot() {
        Locale.setDefault(Locale.US)
        connectShadows()
        RuntimeEnvironment::class.java.setField("apiLevel", API_LEVEL)
        DeviceIdentity.publish()
        RuntimeEnvironment.setAndroidFrameworkJarPath(Folders.build.resolve("framework-res.apk").toPath())
        NativeLibrary(Folders.runtime).ensureLoaded()
        JavaLibrary.behaveLikeAndroid()
    }

    @Suppress("DEPRECATION")
    private fun connectShadows() {
        val modes = listOf(
            LooperMode.Mode.PAUSED,
            GraphicsMode.Mode.NATIVE,
            SQLiteMode.Mode.NATIVE,
            ResourcesMode.Mode.BINARY,
        )
        ConfigurationRegistry.instance = ConfigurationRegistry(modes.associateBy { it.javaClass })
        val interceptors = Interceptors(AndroidInterceptors.all() + RealTimeInterceptor())
        val shadows = ShadowMap.createFromShadowProviders(listOf(DeviceShadows))
        val wrangler = ShadowWrangler(shadows, AndroidSdkShadowMatcher(API_LEVEL), interceptors, emptyList())
        with(RobolectricInternals::class.java) {
            setField("shadowInvalidator", ShadowInvalidator())
            setField("classHandler", wrangler)
            setField("classLoader", classLoader)
        }
        InvokeDynamicSupport::class.java.setField("INTERCEPTORS", interceptors)
    }
}

/** Undoes Robolectric's frozen clock: the framework reads the same time as the app. */
internal class RealTimeInterceptor :
    Interceptor(MethodRef(System::class.java, "nanoTime"), MethodRef(System::class.java, "currentTimeMillis")) {
    override fun handle(signature: MethodSignature): Function<Any?, Any?> = Function { _, _, _ ->
        if (signature.methodName == "nanoTime") System.nanoTime() else System.currentTimeMillis()
    }

    override fun getMethodHandle(name: String, type: MethodType): MethodHandle =
        MethodHandles.publicLookup().findStatic(System::class.java, name, type)
}
