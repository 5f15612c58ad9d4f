package dev.backcourt.device.dex

import org.objectweb.asm.Opcodes
import org.objectweb.asm.Type
import org.objectweb.asm.tree.ClassNode
import org.objectweb.asm.tree.InsnList
import org.objectweb.asm.tree.LdcInsnNode
import org.objectweb.asm.tree.MethodInsnNode
import org.objectweb.asm.tree.TypeInsnNode

/**
 * Sends the app's calls of some JDK methods to static ones of the device, which have the same names and take the
 * receiver first. Only the app is affected: the JDK and the device go on using the originals.
 */
internal object Redirects {
    private const val DEVICE = "dev/backcourt/device"
    private const val STRING = "Ljava/lang/String;"

    /** A name stands for all its overloads, and a name with `()` for the one that takes nothing. */
    private val replacements = mapOf(
        // These would act on the JVM or on the user's machine.
        "process/AppCalls" to mapOf(
            "java/lang/System" to "exit load loadLibrary",
            "java/lang/Runtime" to "exit halt load loadLibrary exec addShutdownHook",
            "java/lang/ProcessBuilder" to "start",
            "java/net/URL" to "setURLStreamHandlerFactory",
        ),
        "library/AppProperties" to mapOf("java/lang/System" to "getProperty getProperties"),
        "library/AppEnvironment" to mapOf("java/lang/System" to "getenv"),
        "library/AppRegex" to mapOf(
            "java/util/regex/Pattern" to "compile flags matches",
            "java/lang/String" to "matches replaceAll replaceFirst split",
        ),
        "library/DateStyles" to listOf("java/text/DateFormat", "java/text/SimpleDateFormat")
            .associateWith { "getInstance getDateInstance getTimeInstance getDateTimeInstance" },
        "library/AppDom" to mapOf("javax/xml/parsers/DocumentBuilderFactory" to "newInstance()"),
        "library/AppSax" to mapOf("javax/xml/parsers/SAXParserFactory" to "newInstance()"),
        "crypto/AppSecurity" to mapOf(
            "java/security/Security" to
                "getProvider getProviders getAlgorithms addProvider insertProviderAt removeProvider",
            "java/security/KeyStore" to "getDefaultType getEntry",
            "java/security/SecureRandom" to "getInstanceStrong",
            "javax/net/ssl/KeyManagerFactory" to "getDefaultAlgorithm",
        ),
        "crypto/ProviderChoice" to mapOf(
            "javax/crypto/Cipher" to "init",
            "javax/crypto/Mac" to "init",
            "java/security/Signature" to "initSign initVerify",
        ),
    ).flatMap { (replacement, owners) ->
        owners.flatMap { (owner, names) -> names.split(' ').map { "$owner.$it" to "$DEVICE/$replacement" } }
    }.toMap()

    /** The app makes and extends the second class in place of the first. */
    private val subclasses = mapOf("java/text/SimpleDateFormat" to "$DEVICE/library/AndroidDateFormat")

    /** The packages of the classes that find an algorithm among the security providers. */
    private val ENGINE_PACKAGES = listOf("java/security/", "javax/crypto/", "javax/net/ssl/")
    private val ENGINE_ARGUMENTS = listOf("($STRING)", "($STRING$STRING)")

    fun applyTo(type: ClassNode) {
        subclasses[type.superName]?.let { type.superName = it }
        for (code in type.methods.map { it.instructions }) {
            for (instruction in code.toArray()) {
                if (instruction is MethodInsnNode) redirect(instruction, code)
                if (instruction is TypeInsnNode && instruction.opcode == Opcodes.NEW) {
                    subclasses[instruction.desc]?.let { instruction.desc = it }
                }
            }
        }
    }

    private fun redirect(call: MethodInsnNode, code: InsnList) {
        if (call.name == "<init>") subclasses[call.owner]?.let { call.owner = it }
        if (findsAlgorithm(call)) return redirectLookUp(call, code)
        val name = "${call.owner}.${call.name}"
        val replacement = replacements[name] ?: replacements[name + call.desc.take(2)] ?: return
        if (call.opcode != Opcodes.INVOKESTATIC) call.desc = "(L${call.owner};${call.desc.drop(1)}"
        call.opcode = Opcodes.INVOKESTATIC
        call.owner = replacement
    }

    private fun findsAlgorithm(call: MethodInsnNode) = call.name == "getInstance" &&
        ENGINE_PACKAGES.any(call.owner::startsWith) &&
        ENGINE_ARGUMENTS.any(call.desc::startsWith)

    /** One replacement serves them all, so it is told which class was asked. */
    private fun redirectLookUp(call: MethodInsnNode, code: InsnList) {
        code.insertBefore(call, LdcInsnNode(Type.getObjectType(call.owner)))
        code.insert(call, TypeInsnNode(Opcodes.CHECKCAST, call.owner))
        call.desc = call.desc.substringBefore(')') + "Ljava/lang/Class;)Ljava/lang/Object;"
        call.owner = "$DEVICE/crypto/AppSecurity"
    }
}
