package dev.backcourt.device.net

import org.objectweb.asm.ClassReader
import org.objectweb.asm.ClassVisitor
import org.objectweb.asm.ClassWriter
import org.objectweb.asm.Label
import org.objectweb.asm.MethodVisitor
import org.objectweb.asm.Opcodes
import org.objectweb.asm.Type
import java.lang.invoke.MethodHandles
import java.net.InetAddress
import java.net.SocketAddress
import java.util.function.BiFunction

/**
 * Puts [AppSockets] in front of every way out of the JDK: sockets, channels, datagrams and name look-ups. The JDK has no
 * supported hook for that, so patched copies of its classes are defined before anything loads the originals. If a JDK
 * lacks one of these methods, the device refuses to boot rather than run unguarded.
 */
internal object SocketHooks {
    private const val HOLDER = "sun/nio/ch/BackcourtHooks"
    private const val FUNCTION = "java/util/function/BiFunction"
    private const val ADDRESS = "Ljava/net/SocketAddress;"

    /** [action] gets the receiver and one argument. A result other than null ends the method, as its result. */
    private class Hook(
        val owner: String,
        val signatureStart: String,
        val argument: Int? = 0,
        val action: (Any?, Any?) -> Any?,
    )

    private val hooks = listOf(
        Hook("sun/nio/ch/NioSocketImpl", "connect($ADDRESS", action = ::connect),
        Hook("sun/nio/ch/NioSocketImpl", "bind(", null, ::track),
        Hook("sun/nio/ch/NioSocketImpl", "accept(") { _, accepted -> track(accepted, null) },
        Hook("sun/nio/ch/NioSocketImpl", "setOption(I", null) { socket, _ -> socket?.takeIf(AppSockets::wasCut) },
        Hook("sun/nio/ch/SocketChannelImpl", "connect($ADDRESS", action = ::connect),
        Hook("sun/nio/ch/SocketChannelImpl", "blockingConnect($ADDRESS", action = ::connect),
        Hook("sun/nio/ch/ServerSocketChannelImpl", "bind($ADDRESS", null, ::track),
        Hook("sun/nio/ch/AsynchronousSocketChannelImpl", "connect($ADDRESS", action = ::connect),
        Hook("sun/nio/ch/DatagramChannelImpl", "bind($ADDRESS", null, ::track),
        Hook("sun/nio/ch/DatagramChannelImpl", "connect($ADDRESS", action = ::connect),
        Hook("sun/nio/ch/DatagramChannelImpl", "send(Ljava/nio/ByteBuffer;$ADDRESS", 1, ::connect),
        Hook("sun/nio/ch/DatagramChannelImpl", "innerJoin(") { _, _ -> throw AppSockets.unreachable() },
        Hook("java/net/InetAddress", "getAddressesFromNameService(") { _, host -> AppSockets.lookUp(host as String) },
        Hook("java/net/InetAddress", "getHostFromNameService(") { _, address -> (address as InetAddress).hostAddress },
        Hook("java/net/InetAddress", "getLocalHost(", null) { _, _ -> InetAddress.getLoopbackAddress() },
        Hook("java/net/InetAddress", "isReachable(", null) { address, _ -> (address as InetAddress).isLoopbackAddress },
    )

    private fun connect(socket: Any?, target: Any?): Any? = null.also {
        AppSockets.admit(socket!!, target as? SocketAddress)
    }

    private fun track(socket: Any?, unused: Any?): Any? = null.also { AppSockets.track(socket!!) }

    fun install() {
        val holder = define(HOLDER, holderClass())
        holder.getField("actions").set(null, hooks.map { BiFunction(it.action) }.toTypedArray())
        hooks.map { it.owner }.distinct().forEach { define(it, patch(it)) }
    }

    private fun define(name: String, bytes: ByteArray): Class<*> {
        val neighbour = Class.forName(if (name.startsWith("java/net/")) "java.net.URL" else "sun.nio.ch.IOStatus")
        return MethodHandles.privateLookupIn(neighbour, MethodHandles.lookup()).defineClass(bytes)
    }

    private fun holderClass(): ByteArray = ClassWriter(0).run {
        visit(Opcodes.V17, Opcodes.ACC_PUBLIC, HOLDER, null, "java/lang/Object", null)
        visitField(Opcodes.ACC_PUBLIC or Opcodes.ACC_STATIC, "actions", "[L$FUNCTION;", null, null)
        toByteArray()
    }

    private fun patch(owner: String): ByteArray {
        val bytes = Any::class.java.module.getResourceAsStream("$owner.class").use { it.readAllBytes() }
        // The JDK's own release may be newer than the ones that ASM knows; the class format is the same.
        val version = bytes[7].also { bytes[7] = Opcodes.V17.toByte() }
        val reader = ClassReader(bytes)
        val writer = ClassWriter(reader, ClassWriter.COMPUTE_MAXS)
        val wanted = hooks.filter { it.owner == owner }
        val missing = wanted.toMutableSet()
        val patcher = object : ClassVisitor(Opcodes.ASM9, writer) {
            override fun visitMethod(
                access: Int,
                name: String,
                descriptor: String,
                signature: String?,
                exceptions: Array<String>?,
            ): MethodVisitor {
                val method = super.visitMethod(access, name, descriptor, signature, exceptions)
                val hook = wanted.find { (name + descriptor).startsWith(it.signatureStart) } ?: return method
                missing -= hook
                return object : MethodVisitor(api, method) {
                    override fun visitCode() = method.callHook(hook, access and Opcodes.ACC_STATIC != 0, descriptor)
                }
            }
        }
        reader.accept(patcher, 0)
        check(missing.isEmpty()) { "This JDK's $owner has no ${missing.first().signatureStart}...). Use JDK 17 or 21." }
        return writer.toByteArray().also { it[7] = version }
    }

    private fun MethodVisitor.callHook(hook: Hook, static: Boolean, descriptor: String) {
        visitCode()
        visitFieldInsn(Opcodes.GETSTATIC, HOLDER, "actions", "[L$FUNCTION;")
        visitIntInsn(Opcodes.BIPUSH, hooks.indexOf(hook))
        visitInsn(Opcodes.AALOAD)
        for (slot in listOf(0.takeUnless { static }, hook.argument?.plus(if (static) 0 else 1))) {
            if (slot == null) visitInsn(Opcodes.ACONST_NULL) else visitVarInsn(Opcodes.ALOAD, slot)
        }
        val apply = "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;"
        visitMethodInsn(Opcodes.INVOKEINTERFACE, FUNCTION, "apply", apply, true)
        val result = Type.getReturnType(descriptor)
        if (result == Type.VOID_TYPE || result == Type.BOOLEAN_TYPE || result.sort >= Type.ARRAY) {
            val carryOn = Label()
            visitInsn(Opcodes.DUP)
            visitJumpInsn(Opcodes.IFNULL, carryOn)
            if (result == Type.BOOLEAN_TYPE) {
                visitTypeInsn(Opcodes.CHECKCAST, "java/lang/Boolean")
                visitMethodInsn(Opcodes.INVOKEVIRTUAL, "java/lang/Boolean", "booleanValue", "()Z", false)
            } else if (result != Type.VOID_TYPE) {
                visitTypeInsn(Opcodes.CHECKCAST, result.internalName)
            }
            visitInsn(result.getOpcode(Opcodes.IRETURN))
            visitLabel(carryOn)
            visitFrame(Opcodes.F_SAME1, 0, null, 1, arrayOf("java/lang/Object"))
        }
        visitInsn(Opcodes.POP)
    }
}
