package dev.backcourt.weaver.okhttp

import com.android.tools.smali.dexlib2.iface.reference.FieldReference
import dev.backcourt.weaver.resolve.Patch

/** One piece of OkHttp, found by its constructor or not at all. The probe's `okhttp/Layout` reads the [fields]. */
internal interface Part {
    val patches: List<Patch> get() = emptyList()
    val fields: Map<String, FieldReference> get() = emptyMap()
}
