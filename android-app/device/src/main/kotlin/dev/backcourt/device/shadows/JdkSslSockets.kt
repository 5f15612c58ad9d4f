package dev.backcourt.device.shadows

import android.net.ssl.SSLSockets
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements
import javax.net.ssl.SSLSocket

/** The platform's TLS sockets are the JDK's here. OkHttp negotiates a protocol only on those that this class owns. */
@Implements(SSLSockets::class)
class JdkSslSockets {
    companion object {
        @JvmStatic @Implementation
        fun isSupportedSocket(socket: SSLSocket): Boolean = socket.javaClass.name.startsWith("sun.security.ssl.")

        /** The JDK always uses them. */
        @JvmStatic @Implementation
        fun setUseSessionTickets(socket: SSLSocket, useSessionTickets: Boolean) =
            require(isSupportedSocket(socket)) { "Socket is not a supported socket." }
    }
}
