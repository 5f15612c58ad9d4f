package dev.backcourt.device.dex

import org.junit.Assert.assertArrayEquals
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Rule
import org.junit.Test
import org.junit.rules.TemporaryFolder
import java.io.File

/** Each test has two builds of an app, and one cache. */
class AppCodeTest {
    @get:Rule val folder = TemporaryFolder()
    private val cache by lazy { folder.newFolder() }

    private val caller by lazy {
        val calls = "new-instance v0, LChild;\ninvoke-direct {v0}, LChild;-><init>()V\ninvoke-static {}, LTool;->use()V"
        folder.dex(subject("$calls\nreturn p0"))
    }
    private val child = type("Child", parent = "LParent;")
    private val constructor = ".method public constructor <init>()V\n.locals 0\nreturn-void\n.end method"

    @Test fun changeInAnUnrelatedDex_sparesAClass() {
        val library = folder.dex(child, type("Parent"), type("Tool"))
        translate(folder.dex(type("Screen")), caller, library)
        val entry = entries().single().apply { setLastModified(0) }
        translate(folder.dex(type("Screen", constructor), type("Added")), caller, library)
        assertEquals(mapOf(entry to 0L), entries().associateWith { it.lastModified() })
    }

    @Test fun changedCode_isTranslatedAgain() = differ(listOf(returning(1)), listOf(returning(2)))

    @Test fun changedCodeUnderTheSameSignature_isTranslatedAgain() {
        val before = returning(1)
        differ(listOf(before), listOf(returning(2).also { before.copyInto(it, 12, 12, 32) }))
    }

    @Test fun classThatIsNowHiddenByACopy_givesWayToIt() = differ(
        listOf(returning(1)),
        listOf(returning(2), returning(1)),
    )

    @Test fun calleeThatBecameAnInterface_changesItsCaller() =
        differBeside(listOf(type("Tool")), listOf(type("Tool", access = "public interface abstract")))

    @Test fun calleeThatWasMissing_changesItsCaller() = differBeside(listOf(type("Tool")), listOf(type("Tool"), child))

    @Test fun constructorGainedByAnAncestorInAThirdDex_changesItsCaller() {
        val middle = folder.dex(child)
        differ(
            listOf(caller, middle, folder.dex(type("Parent"))),
            listOf(caller, middle, folder.dex(type("Parent", constructor))),
        )
    }

    @Test fun nestedClassThatCameOrWent_changesTheClassAroundIt() {
        val nesting = ".annotation system Ldalvik/annotation/InnerClass;\n" +
            "accessFlags = 0x9\nname = \"Part\"\n.end annotation"
        differBeside(listOf(child), listOf(child, type("Subject\$Part", nesting)))
    }

    @Test fun anotherVersionOfTheDevice_translatesForItself() {
        for (version in listOf("one", "two")) appCode(folder.apk(caller), cache, version).bytecodeOf("Subject")
        assertEquals(2, entries().size)
    }

    @Test fun damagedEntry_isMadeAgain() {
        val sound = translate(caller)
        entries().single().apply { writeBytes(readBytes().also { it[it.size - 20]++ }) }
        assertArrayEquals(sound, translate(caller))
    }

    private fun returning(number: Int) = folder.dex(subject("const/4 v0, $number\nreturn v0"))

    private fun entries() = cache.walk().filter(File::isFile).toList()

    private fun translate(vararg dexFiles: ByteArray, into: File = cache) =
        appCode(folder.apk(*dexFiles), into).bytecodeOf("Subject")

    private fun differBeside(before: List<String>, after: List<String>) =
        differ(listOf(caller, folder.dex(*before.toTypedArray())), listOf(caller, folder.dex(*after.toTypedArray())))

    /** The builds translate differently, and each comes out after the other as it does with an empty cache. */
    private fun differ(before: List<ByteArray>, after: List<ByteArray>) {
        val builds = listOf(before, after, before).map { it.toTypedArray() }
        val fresh = builds.map { translate(*it, into = folder.newFolder()) }
        assertFalse(fresh[0].contentEquals(fresh[1]))
        for ((index, build) in builds.withIndex()) assertArrayEquals(fresh[index], translate(*build))
    }
}
