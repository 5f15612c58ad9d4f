package dev.backcourt.device.system

import android.app.ActivityManager
import android.app.PendingIntent
import android.content.IIntentReceiver
import android.content.IIntentSender
import android.content.Intent
import android.os.Bundle
import android.os.IBinder
import dev.backcourt.device.process.AppProcess

/** The system's side of PendingIntent. */
internal object PendingIntents : PerProcess {
    class Sender(val kind: Int, val requestCode: Int, var intent: Intent, val flags: Int) : IIntentSender.Stub() {
        val immutable = flags and PendingIntent.FLAG_IMMUTABLE != 0
        val info = ActivityManager.PendingIntentInfo(AppProcess.current?.packageName, Packages.APP_UID, immutable, kind)

        override fun send(
            code: Int,
            fillIn: Intent?,
            type: String?,
            allowlist: IBinder?,
            finalReceiver: IIntentReceiver?,
            permission: String?,
            options: Bundle?,
        ) {
            PendingIntents.send(this, fillIn, finalReceiver)
        }
    }

    private val senders = ArrayList<Sender>()

    @Synchronized
    fun obtain(kind: Int, requestCode: Int, intent: Intent, flags: Int): Sender? {
        val existing = senders.find {
            it.kind == kind && it.requestCode == requestCode && it.intent.filterEquals(intent)
        }
        if (flags and PendingIntent.FLAG_NO_CREATE != 0) return existing
        if (flags and PendingIntent.FLAG_UPDATE_CURRENT != 0) existing?.intent = parcelled(intent)
        if (existing != null && flags and PendingIntent.FLAG_CANCEL_CURRENT == 0) return existing
        senders.remove(existing)
        return Sender(kind, requestCode, parcelled(intent), flags).also(senders::add)
    }

    fun send(target: IIntentSender, fillIn: Intent?, finalReceiver: IIntentReceiver? = null): Int {
        val sender = synchronized(this) { senders.find { it === target } } ?: return ActivityManager.START_CANCELED
        if (sender.flags and PendingIntent.FLAG_ONE_SHOT != 0) cancel(sender)
        val intent = Intent(sender.intent)
        if (fillIn != null && !sender.immutable) intent.fillIn(fillIn, sender.flags)
        when (sender.kind) {
            ActivityManager.INTENT_SENDER_ACTIVITY -> ActivityStack.start(intent, intent.type)
            ActivityManager.INTENT_SENDER_BROADCAST -> Broadcasts.send(intent, intent.type)
            else -> Services.start(intent, intent.type)
        }
        finalReceiver?.performReceive(intent, 0, null, null, false, false, 0)
        return ActivityManager.START_SUCCESS
    }

    @Synchronized
    fun cancel(sender: IIntentSender) {
        senders.remove(sender)
    }

    @Synchronized
    override fun forget() = senders.clear()
}
