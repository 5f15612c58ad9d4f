package dev.backcourt.device.net

import android.os.SystemProperties
import android.util.Log
import dalvik.system.BlockGuard
import dev.backcourt.device.call
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.process.AppThreads
import java.io.Closeable
import java.net.ConnectException
import java.net.InetAddress
import java.net.InetSocketAddress
import java.net.SocketAddress
import java.net.SocketException
import java.net.SocketOptions
import java.net.UnknownHostException
import java.util.Collections
import java.util.WeakHashMap

/** Decides where the app may connect: loopback and the harness's host, and while offline only the control line. */
internal object AppSockets {
    private const val HARNESS_PROPERTY = "debug.backcourt.server"
    private val LOOPBACK = byteArrayOf(127, 0, 0, 1)

    /** Loopback ports that stand for `adb reverse`, which works with no network. */
    private const val REVERSED_PORTS_PROPERTY = "backcourt.reversed_ports"

    /** The app's sockets. The value says whether the socket stays open while offline. */
    private val sockets = WeakHashMap<Any, Boolean>()
    private val cut = Collections.newSetFromMap(WeakHashMap<Any, Boolean>())

    var online = true
        @Synchronized set(value) {
            field = value
            if (!value) close { worksOffline -> !worksOffline }
        }

    private val harness get() = SystemProperties.get(HARNESS_PROPERTY).substringBefore('/')
    private val harnessHost get() = harness.substringBeforeLast(':').trim('[', ']')
    private val harnessPort get() = harness.substringAfterLast(':').toIntOrNull()
    private val reversedPorts get() = SystemProperties.get(REVERSED_PORTS_PROPERTY).split(',')

    /** Returns null where the machine's own resolver may answer. */
    fun lookUp(host: String): Array<InetAddress>? = when {
        host.equals("localhost", ignoreCase = true) -> arrayOf(InetAddress.getByAddress(host, LOOPBACK))

        host.equals(harnessHost, ignoreCase = true) -> null

        else -> {
            BlockGuard.getThreadPolicy().onNetwork()
            if (online) noteRefusal(host)
            throw UnknownHostException("Unable to resolve host \"$host\": No address associated with hostname")
        }
    }

    fun admit(socket: Any, target: SocketAddress?) {
        AppThreads.dieIfKilled()
        BlockGuard.getThreadPolicy().onNetwork()
        if (target == null) return
        if (target !is InetSocketAddress) throw unreachable()
        val address = target.address ?: return
        val isHarness = harnessHost.isNotEmpty() && address in InetAddress.getAllByName(harnessHost)
        if (!isHarness && !address.isLoopbackAddress) {
            noteRefusal(address.hostAddress.orEmpty())
            throw unreachable()
        }
        val isControlLine = isHarness && target.port == harnessPort
        if (!isControlLine && AppProcess.current?.app?.isGranted(android.Manifest.permission.INTERNET) == false) {
            throw SocketException("socket failed: EPERM (Operation not permitted)")
        }
        val worksOffline = isControlLine || (address.isLoopbackAddress && "${target.port}" in reversedPorts)
        synchronized(this) {
            if (!online && !worksOffline) throw unreachable()
            sockets[socket] = worksOffline
        }
        // The JDK writes each TLS record by itself. Nagle's algorithm would hold the last of a handshake back for 40 ms.
        (socket as? SocketOptions)?.setOption(SocketOptions.TCP_NODELAY, true)
    }

    @Synchronized
    fun track(socket: Any) {
        if (AppThreads.ownsCurrentThread()) sockets.putIfAbsent(socket, false)
    }

    /**
     * A phone's socket still takes options after its network has gone, and fails when it is next read or written. OkHttp
     * counts on that: it tries a new connection after a failed write, but not after a failure to set the timeout.
     */
    @Synchronized
    fun wasCut(socket: Any) = socket in cut

    fun closeAll() = close { true }

    fun unreachable() = ConnectException("connect failed: ENETUNREACH (Network is unreachable)")

    @Synchronized
    private fun close(chosen: (Boolean) -> Boolean) {
        for (socket in sockets.filterValues(chosen).keys) {
            sockets.remove(socket)
            cut += socket
            runCatching { if (socket is Closeable) socket.close() else socket.call("close") }
        }
    }

    private fun noteRefusal(host: String) {
        Log.w("EmbeddedDevice", "Kept the app from reaching $host: only loopback and the harness are reachable.")
    }
}
