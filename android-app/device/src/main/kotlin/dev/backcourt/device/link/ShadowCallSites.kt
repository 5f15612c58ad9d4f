package dev.backcourt.device.link

import org.robolectric.internal.bytecode.RobolectricInternals
import org.robolectric.internal.bytecode.ShadowedObject
import java.lang.invoke.CallSite
import java.lang.invoke.ConstantCallSite
import java.lang.invoke.MethodHandle
import java.lang.invoke.MethodHandles
import java.lang.invoke.MethodHandles.Lookup
import java.lang.invoke.MethodType

/** Robolectric's bootstrap methods, less the layers that let a test swap shadows. [ClassLinker] points call sites here. */
object ShadowCallSites {
    private val shadowOf = MethodHandles.lookup()
        .findVirtual(ShadowedObject::class.java, "\$\$robo\$getData", MethodType.methodType(Any::class.java))

    @JvmStatic
    fun bootstrapInit(caller: Lookup, name: String, type: MethodType): CallSite =
        ConstantCallSite(RobolectricInternals.getShadowCreator(caller.lookupClass()).asType(type))

    @JvmStatic
    fun bootstrapStatic(caller: Lookup, name: String, type: MethodType, original: MethodHandle, native: Int): CallSite {
        val shadow = RobolectricInternals.findShadowMethodHandle(caller.lookupClass(), name, type, true, native == 1)
        return ConstantCallSite((shadow ?: original).asType(type))
    }

    @JvmStatic
    fun bootstrap(caller: Lookup, name: String, type: MethodType, original: MethodHandle, native: Int): CallSite {
        val owner = caller.lookupClass()
        val shadow = RobolectricInternals.findShadowMethodHandle(owner, name, type, false, native == 1)
        val receiver = shadow?.type()?.parameterType(0)
        val target = when (receiver) {
            null -> original
            owner -> shadow
            else -> MethodHandles.filterArguments(shadow, 0, shadowOf.asType(MethodType.methodType(receiver, owner)))
        }
        return ConstantCallSite(target.asType(type))
    }
}
