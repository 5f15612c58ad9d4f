package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.AccessFlags
import com.android.tools.smali.dexlib2.Opcodes
import com.android.tools.smali.dexlib2.iface.ClassDef
import com.android.tools.smali.dexlib2.iface.value.StringEncodedValue
import com.android.tools.smali.dexlib2.immutable.ImmutableClassDef
import com.android.tools.smali.dexlib2.immutable.ImmutableField
import com.android.tools.smali.dexlib2.immutable.value.ImmutableStringEncodedValue
import com.android.tools.smali.dexlib2.writer.io.MemoryDataStore
import com.android.tools.smali.dexlib2.writer.pool.DexPool
import dev.backcourt.weaver.resolve.Resolution

/**
 * What the resolve stage found, as a class of constants. The probe's `Symbols` reads [symbols], and the weaver the rest
 * when the APK comes back in. It has a dex of its own, so that the probe's is the same in every app.
 */
internal class SymbolTable(
    private val version: String,
    private val symbols: String,
    /** The JSON of `AppInfo.clients`. */
    val clients: String,
    /** The hooks that the profiles placed. */
    val hooks: List<String>,
    /** A newer probe can take the place of an older one, but the calls that were not swapped then stay as they are. */
    val hasTimerHooks: Boolean,
) {
    constructor(found: Clients) : this(
        VERSION,
        found.resolutions.filterIsInstance<Resolution.Hooked>().joinToString("\n", transform = ::lineOf),
        AppDescription.clientsJson(found.resolutions),
        found.patches.flatMap { it.hooks }.map { "$it" }.distinct(),
        hasTimerHooks = true,
    )

    val isCurrent get() = version == VERSION

    fun toDex(): ByteArray {
        val constant = AccessFlags.PUBLIC.value or AccessFlags.STATIC.value or AccessFlags.FINAL.value
        val texts = listOf(version, symbols, clients, hooks.joinToString("\n"), "$hasTimerHooks")
        val fields = FIELDS.zip(texts) { name, text ->
            ImmutableField(TYPE, name, "Ljava/lang/String;", constant, ImmutableStringEncodedValue(text), null, null)
        }
        val flags = AccessFlags.PUBLIC.value or AccessFlags.FINAL.value
        val type = ImmutableClassDef(TYPE, flags, "Ljava/lang/Object;", null, null, null, fields, null)
        return MemoryDataStore().also(DexPool(Opcodes.getDefault()).apply { internClass(type) }::writeTo).data
    }

    companion object {
        const val TYPE = "Ldev/backcourt/probe/Resolved;"

        /** Raise it when the probe can no longer read the tables that a release wrote. */
        private const val VERSION = "1"
        private val FIELDS = listOf("VERSION", "SYMBOLS", "CLIENTS", "HOOKS", "TIMERS")

        fun read(table: ClassDef): SymbolTable {
            val values = table.staticFields.associate { it.name to (it.initialValue as? StringEncodedValue)?.value }
            val (version, symbols, clients, hooks, timers) = FIELDS.map { values[it].orEmpty() }
            return SymbolTable(version, symbols, clients, hooks.lines().filter(String::isNotEmpty), timers.toBoolean())
        }

        private fun lineOf(copy: Resolution.Hooked): String {
            val types = copy.types.mapValues { javaName(it.value) }
            val fields = copy.fields.mapValues { (_, it) ->
                "${javaName(it.definingClass)} ${it.name} ${javaName(it.type)}"
            }
            val entries = (types + fields + copy.texts).flatMap { listOf(it.key, it.value) }
            return (listOf(copy.client) + entries).joinToString("\t")
        }
    }
}

private val PRIMITIVES = "ZBSCIJFD".toList().zip("boolean byte short char int long float double".split(' ')).toMap()

/** As `Class.getName` gives it. */
internal fun javaName(type: String): String =
    PRIMITIVES[type.first()] ?: type.removeSurrounding("L", ";").replace('/', '.')
