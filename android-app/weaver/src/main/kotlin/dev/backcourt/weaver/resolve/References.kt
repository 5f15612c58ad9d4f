package dev.backcourt.weaver.resolve

import com.android.tools.smali.dexlib2.iface.reference.MethodReference

/** No minifier can rename such a method. */
internal val MethodReference.isOfPlatform get() = definingClass.startsWith("Ljava/")

internal val MethodReference.takenTypes get() = parameterTypes.map(CharSequence::toString)
