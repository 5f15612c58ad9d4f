package dev.backcourt.device.system

import android.app.ActivityManager
import android.content.ComponentName
import android.content.Intent
import android.os.ShellCommand
import dev.backcourt.device.ui.MainThread

/** `am start`, `am broadcast` and `am start-service`: the same arguments, read by Android's own parser, and the same output. */
internal class IntentCommand(arguments: List<String>) : ShellCommand() {
    private val switches = HashSet<String>()
    private val intent: Intent

    init {
        init(null, null, null, null, arguments.toTypedArray(), 0)
        intent = try {
            Intent.parseCommandArgs(this) { option, command ->
                if (option in IGNORED_WITH_VALUE) command.nextArgRequired
                option in IGNORED_WITH_VALUE || (option in setOf("-W", "-S") && switches.add(option))
            }
        } catch (failure: Exception) {
            invalidArgument("Cannot read the intent ${arguments.joinToString(" ")}: ${failure.message}")
        }
    }

    /** Unlike `am`, it returns only once the activity is up even without `-W`, as that takes so little time. */
    fun startActivity(): String {
        val starting = "Starting: $intent\n"
        val candidates = Packages.activities(intent, intent.type, defaultOnly = intent.action != Intent.ACTION_MAIN)
        val info = candidates.firstOrNull() ?: return starting + when (val component = intent.component) {
            null -> "Error: Activity not started, unable to resolve $intent\n"
            else -> "Error type 3\nError: Activity class ${component.toShortString()} does not exist.\n"
        }
        val component = ComponentName(info.packageName, info.name)
        val began = System.nanoTime()
        val (process, outcome) = synchronized(Device) {
            if ("-S" in switches) Device.forceStop(info.packageName)
            val request = Intent(intent).setComponent(component).addFlags(Intent.FLAG_ACTIVITY_NEW_TASK)
            Device.processOf(info.packageName) to ActivityStack.start(request, intent.type)
        }
        MainThread.settle(process)
        val warning = when (outcome) {
            ActivityManager.START_TASK_TO_FRONT -> "its current task has been brought to the front"

            ActivityManager.START_DELIVERED_TO_TOP ->
                "intent has been delivered to currently running top-most instance."

            else -> null
        }?.let { "Warning: Activity not started, $it\n" }.orEmpty()
        val elapsedMs = (System.nanoTime() - began) / 1_000_000
        val report = "Status: ok\nActivity: ${component.flattenToShortString()}\nTotalTime: $elapsedMs\nComplete\n"
        val death = process.ended.getNow(null)?.let { "Error: ${info.packageName} did not start: $it\n" }
        return starting + warning + (death ?: report.takeIf { "-W" in switches }.orEmpty())
    }

    fun broadcast(): String {
        val addressee = intent.component?.packageName ?: intent.`package`
        if (addressee != null && Packages.receivers(intent, intent.type).isNotEmpty()) Device.processOf(addressee)
        Broadcasts.send(intent, intent.type)
        MainThread.settle()
        return "Broadcasting: $intent\nBroadcast completed: result=0\n"
    }

    fun startService(): String {
        val starting = "Starting service: $intent\n"
        val info = Packages.services(intent, intent.type).firstOrNull()
            ?: return starting + "Error: Not found; no service started.\n"
        Device.processOf(info.packageName)
        Services.start(intent, intent.type)
        MainThread.settle()
        return starting
    }

    override fun onCommand(command: String?): Int = throw UnsupportedOperationException("Only the parser is used")

    override fun onHelp() = Unit

    private companion object {
        val IGNORED_WITH_VALUE =
            setOf("--user", "--display", "--windowingMode", "--activityType", "--receiver-permission")
    }
}
