package dev.backcourt.device.system

import android.app.IServiceConnection
import android.app.ServiceStartArgs
import android.content.ComponentName
import android.content.Context
import android.content.Intent
import android.content.pm.ParceledListSlice
import android.content.pm.ServiceInfo
import android.content.res.CompatibilityInfo
import android.os.Binder
import android.os.IBinder
import dev.backcourt.device.process.AppProcess

/** The app's started and bound services. One lives for as long as it is either. */
internal object Services : PerProcess {
    private class Binding(val intent: Intent) {
        val connections = ArrayList<IServiceConnection>()
        var requested = false
        var published = false
        var binder: IBinder? = null
    }

    private class Service(val info: ServiceInfo) : Binder() {
        val component = ComponentName(info.packageName, info.name)
        val bindings = ArrayList<Binding>()
        var created = false
        var started = false
        var lastStartId = 0
    }

    private val services = ArrayList<Service>()
    private val client get() = checkNotNull(AppProcess.current).client

    @Synchronized
    fun start(intent: Intent, type: String?): ComponentName? = resolve(intent, type)?.run {
        create(this)
        started = true
        val arguments = ServiceStartArgs(false, ++lastStartId, 0, parcelled(intent))
        client.scheduleServiceArgs(this, ParceledListSlice(listOf(arguments)))
        component
    }

    @Synchronized
    fun stop(intent: Intent, type: String?): Boolean = resolve(intent, type)?.let { stopSelf(it, -1) } == true

    /** A [startId] other than the latest means that more work has arrived, so the service stays. */
    @Synchronized
    fun stopSelf(token: IBinder, startId: Int): Boolean {
        val service = services.find { it === token && it.created } ?: return false
        if (startId >= 0 && startId != service.lastStartId) return false
        service.started = false
        destroyIfUnused(service)
        return true
    }

    @Synchronized
    fun bind(intent: Intent, type: String?, connection: IServiceConnection, flags: Long): Boolean {
        val service = resolve(intent, type) ?: return false
        val binding = service.bindings.find { it.intent.filterEquals(intent) }
            ?: Binding(parcelled(intent)).also { service.bindings += it }
        binding.connections += connection
        if (binding.published) connection.connected(service.component, binding.binder, false)
        if (service.created || flags and Context.BIND_AUTO_CREATE.toLong() != 0L) create(service)
        return true
    }

    @Synchronized
    fun publish(token: IBinder, intent: Intent, binder: IBinder?) {
        val service = services.find { it === token } ?: return
        val binding = service.bindings.find { it.intent.filterEquals(intent) } ?: return
        binding.published = true
        binding.binder = binder
        binding.connections.forEach { it.connected(service.component, binder, false) }
    }

    @Synchronized
    fun unbind(connection: IServiceConnection) {
        for (service in services.toList()) {
            val left = service.bindings.filter { it.connections.remove(connection) && it.connections.isEmpty() }
            left.filter { it.requested }.forEach { client.scheduleUnbindService(service, it.intent) }
            service.bindings -= left.toSet()
            destroyIfUnused(service)
        }
    }

    @Synchronized
    override fun forget() = services.clear()

    private fun resolve(intent: Intent, type: String?): Service? {
        val info = Packages.services(intent, type).find { it.packageName == AppProcess.current?.packageName }
        return info?.let { services.find { it.info.name == info.name } ?: Service(info).also(services::add) }
    }

    private fun create(service: Service) {
        if (!service.created) {
            client.scheduleCreateService(service, service.info, CompatibilityInfo.DEFAULT_COMPATIBILITY_INFO, 0)
        }
        service.created = true
        for (binding in service.bindings.filterNot { it.requested }) {
            binding.requested = true
            client.scheduleBindService(service, binding.intent, false, 0, 0)
        }
    }

    private fun destroyIfUnused(service: Service) {
        if (service.started || service.bindings.isNotEmpty()) return
        services -= service
        if (service.created) client.scheduleStopService(service)
    }
}
