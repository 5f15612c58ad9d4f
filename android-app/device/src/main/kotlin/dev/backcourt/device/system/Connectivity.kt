@file:Suppress("DEPRECATION")

package dev.backcourt.device.system

import android.content.Intent
import android.net.ConnectivityManager
import android.net.IConnectivityManager
import android.net.LinkProperties
import android.net.Network
import android.net.NetworkCapabilities
import android.net.NetworkInfo
import android.net.NetworkInfo.DetailedState
import android.net.NetworkRequest
import android.os.IBinder
import android.os.Message
import android.os.Messenger
import dev.backcourt.device.net.AppSockets

/** The radios, and what ConnectivityManager tells the app about them. Wi-Fi wins over mobile data. */
internal object Connectivity : IConnectivityManager.Default(), PerProcess {
    private const val FIRST_NETWORK_ID = 100
    private val listeners = HashMap<NetworkRequest, Messenger>()
    private var requests = 0
    private var connections = 0
    private var activeType: Int? = null

    var wifi = true
        private set
    var data = true
        private set
    var airplaneMode = false
        private set

    @Synchronized
    fun set(wifi: Boolean?, data: Boolean?, airplaneMode: Boolean?) {
        if (airplaneMode != null && airplaneMode != this.airplaneMode) {
            this.airplaneMode = airplaneMode
            this.wifi = !airplaneMode
            android.provider.Settings.Global.putInt(null, "airplane_mode_on", if (airplaneMode) 1 else 0)
            Broadcasts.send(Intent(Intent.ACTION_AIRPLANE_MODE_CHANGED).putExtra("state", airplaneMode), null)
        }
        this.wifi = wifi ?: this.wifi
        this.data = data ?: this.data
        val type = ConnectivityManager.TYPE_WIFI.takeIf { this.wifi }
            ?: ConnectivityManager.TYPE_MOBILE.takeIf { this.data && !this.airplaneMode }
        if (type != activeType) switchTo(type)
    }

    @Synchronized
    override fun forget() = listeners.clear()

    private fun switchTo(type: Int?) {
        val previous = activeType
        listeners.forEach { tell(it.key, it.value, ConnectivityManager.CALLBACK_LOST) }
        // Connections do not survive a change of network either.
        AppSockets.online = false
        AppSockets.online = type != null
        activeType = type
        connections++
        listeners.forEach { tell(it.key, it.value, ConnectivityManager.CALLBACK_AVAILABLE) }
        val change = Intent(ConnectivityManager.CONNECTIVITY_ACTION)
            .putExtra(ConnectivityManager.EXTRA_NO_CONNECTIVITY, type == null)
            .putExtra(ConnectivityManager.EXTRA_NETWORK_INFO, getNetworkInfo(type ?: previous ?: 0))
        Broadcasts.send(change, null, isSticky = true)
    }

    @Synchronized
    override fun getActiveNetwork(): Network? = activeType?.let { Network(FIRST_NETWORK_ID + connections) }

    override fun getAllNetworks(): Array<Network> = listOfNotNull(activeNetwork).toTypedArray()

    @Synchronized
    override fun getActiveNetworkInfo(): NetworkInfo? = activeType?.let(::getNetworkInfo)

    override fun getAllNetworkInfo(): Array<NetworkInfo> =
        arrayOf(getNetworkInfo(ConnectivityManager.TYPE_MOBILE), getNetworkInfo(ConnectivityManager.TYPE_WIFI))

    override fun getNetworkInfoForUid(network: Network?, uid: Int, ignoreBlocked: Boolean): NetworkInfo? =
        activeNetworkInfo.takeIf { network == activeNetwork }

    @Synchronized
    override fun getNetworkInfo(type: Int): NetworkInfo {
        val active = type == activeType
        val info = NetworkInfo(type, 0, ConnectivityManager.getNetworkTypeName(type), "")
        info.setDetailedState(if (active) DetailedState.CONNECTED else DetailedState.DISCONNECTED, null, null)
        info.setIsAvailable(active)
        return info
    }

    @Synchronized
    override fun isActiveNetworkMetered(): Boolean = activeType != ConnectivityManager.TYPE_WIFI

    override fun getLinkProperties(network: Network?) = LinkProperties().takeIf { network == activeNetwork }

    @Synchronized
    override fun getNetworkCapabilities(network: Network?, caller: String?, tag: String?): NetworkCapabilities? {
        if (network == null || network != activeNetwork) return null
        val metered = isActiveNetworkMetered
        val transport = if (metered) NetworkCapabilities.TRANSPORT_CELLULAR else NetworkCapabilities.TRANSPORT_WIFI
        return NetworkCapabilities().apply {
            addTransportType(transport)
            setCapability(NetworkCapabilities.NET_CAPABILITY_NOT_METERED, !metered)
            listOf(
                NetworkCapabilities.NET_CAPABILITY_INTERNET,
                NetworkCapabilities.NET_CAPABILITY_VALIDATED,
                NetworkCapabilities.NET_CAPABILITY_FOREGROUND,
                NetworkCapabilities.NET_CAPABILITY_NOT_ROAMING,
                NetworkCapabilities.NET_CAPABILITY_NOT_CONGESTED,
                NetworkCapabilities.NET_CAPABILITY_NOT_SUSPENDED,
                NetworkCapabilities.NET_CAPABILITY_NOT_VCN_MANAGED,
            ).forEach(::addCapability)
        }
    }

    override fun requestNetwork(
        uid: Int,
        wanted: NetworkCapabilities?,
        requestType: Int,
        messenger: Messenger,
        timeoutMs: Int,
        binder: IBinder?,
        legacyType: Int,
        flags: Int,
        caller: String?,
        tag: String?,
    ) = listenForNetwork(wanted, messenger, binder, flags, caller, tag)

    @Synchronized
    override fun listenForNetwork(
        wanted: NetworkCapabilities?,
        messenger: Messenger,
        binder: IBinder?,
        flags: Int,
        caller: String?,
        tag: String?,
    ): NetworkRequest {
        val request = NetworkRequest(wanted ?: NetworkCapabilities(), -1, ++requests, NetworkRequest.Type.LISTEN)
        listeners[request] = messenger
        tell(request, messenger, ConnectivityManager.CALLBACK_AVAILABLE)
        return request
    }

    @Synchronized
    override fun releaseNetworkRequest(request: NetworkRequest) {
        listeners.remove(request)
    }

    private fun tell(request: NetworkRequest, messenger: Messenger, callback: Int) {
        val network = activeNetwork
        val capabilities = getNetworkCapabilities(network, null, null) ?: return
        if (!request.canBeSatisfiedBy(capabilities)) return
        val message = Message.obtain().apply { what = callback }
        listOfNotNull(request, network, capabilities, LinkProperties())
            .forEach { message.data.putParcelable(it.javaClass.simpleName, it) }
        messenger.send(message)
    }
}
