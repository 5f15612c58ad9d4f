package dev.backcourt.device.shadows

import android.os.Process
import dev.backcourt.device.process.AppCalls
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.system.Packages
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements

/** Gives each run of the app a pid of its own. */
@Implements(Process::class)
class AppProcessIdentity {
    companion object {
        @JvmStatic @Implementation
        fun myPid(): Int = AppProcess.latestPid

        @JvmStatic @Implementation
        fun myTid(): Int = AppProcess.threadId()

        @JvmStatic @Implementation
        fun myUid(): Int = Packages.APP_UID

        @JvmStatic @Implementation
        fun myProcessName(): String = AppProcess.current?.packageName ?: "system_server"

        @JvmStatic @Implementation
        fun killProcess(pid: Int) {
            if (pid == myPid()) AppCalls.exit(0)
        }

        /** Signal 0 only asks whether a process lives, and Android's runtime handles the other two. */
        @JvmStatic @Implementation
        fun sendSignal(pid: Int, signal: Int) {
            if (signal !in setOf(0, Process.SIGNAL_QUIT, Process.SIGNAL_USR1)) killProcess(pid)
        }
    }
}
