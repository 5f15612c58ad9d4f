package dev.backcourt.device.system

/** A part of the system that holds things of the running process. */
internal interface PerProcess {
    /** Called once the process has died. */
    fun forget()
}
