package dev.backcourt.device.system

import android.app.Activity
import android.app.ActivityThread
import android.app.AlertDialog
import android.content.ContextWrapper
import android.content.Intent
import android.content.pm.PackageManager
import android.content.pm.permission.SplitPermissionInfoParcelable
import android.os.Handler
import android.os.IBinder
import android.os.Looper
import android.permission.IPermissionManager
import android.view.View
import android.view.accessibility.AccessibilityNodeInfo
import dev.backcourt.device.process.AppProcess

/** Runtime permissions, and the dialog that asks for them. */
internal object Permissions : IPermissionManager.Default() {
    const val CONTROLLER_PACKAGE = "com.android.permissioncontroller"

    private val dangerous = (
        "ACCEPT_HANDOVER ACCESS_BACKGROUND_LOCATION ACCESS_COARSE_LOCATION ACCESS_FINE_LOCATION " +
            "ACCESS_MEDIA_LOCATION ACTIVITY_RECOGNITION ANSWER_PHONE_CALLS BLUETOOTH_ADVERTISE BLUETOOTH_CONNECT " +
            "BLUETOOTH_SCAN BODY_SENSORS BODY_SENSORS_BACKGROUND CALL_PHONE CAMERA GET_ACCOUNTS NEARBY_WIFI_DEVICES " +
            "POST_NOTIFICATIONS PROCESS_OUTGOING_CALLS READ_CALENDAR READ_CALL_LOG READ_CONTACTS " +
            "READ_EXTERNAL_STORAGE READ_MEDIA_AUDIO READ_MEDIA_IMAGES READ_MEDIA_VIDEO " +
            "READ_MEDIA_VISUAL_USER_SELECTED READ_PHONE_NUMBERS READ_PHONE_STATE READ_SMS RECEIVE_MMS RECEIVE_SMS " +
            "RECEIVE_WAP_PUSH RECORD_AUDIO SEND_SMS USE_SIP UWB_RANGING WRITE_CALENDAR WRITE_CALL_LOG " +
            "WRITE_CONTACTS WRITE_EXTERNAL_STORAGE"
        ).split(' ').mapTo(HashSet()) { "android.permission.$it" }

    fun needsConsent(permission: String): Boolean = permission in dangerous

    fun check(permission: String): Int = when (AppProcess.current?.app?.isGranted(permission)) {
        true -> PackageManager.PERMISSION_GRANTED
        else -> PackageManager.PERMISSION_DENIED
    }

    override fun checkPermission(packageName: String?, permission: String, device: String?, user: Int): Int =
        check(permission)

    override fun getSplitPermissions(): List<SplitPermissionInfoParcelable> = emptyList()

    override fun shouldShowRequestPermissionRationale(name: String, permission: String, device: Int, user: Int) =
        Packages.installed[name]?.run { permission in denials && !isGranted(permission) } == true

    /** Answers `Activity.requestPermissions`, with one dialog if anything is not granted yet. */
    fun request(intent: Intent, activity: IBinder, reply: (Int, Intent) -> Unit) {
        val app = checkNotNull(AppProcess.current).app
        val asked = intent.getStringArrayExtra(PackageManager.EXTRA_REQUEST_PERMISSIONS_NAMES).orEmpty()
        val open = asked.filter { it in app.runtimePermissions && !app.isGranted(it) }
        val answer = { allowed: Boolean ->
            (if (allowed) app.grants else app.denials) += open
            val results = asked.map(::check).toIntArray()
            val data = Intent(intent).putExtra(PackageManager.EXTRA_REQUEST_PERMISSIONS_RESULTS, results)
            reply(Activity.RESULT_OK, data)
        }
        Handler(Looper.getMainLooper()).post {
            val owner = ActivityThread.currentActivityThread().getActivity(activity)
            if (open.isEmpty() || owner == null) answer(false) else ask(owner, open, answer)
        }
    }

    private fun ask(owner: Activity, permissions: List<String>, answer: (Boolean) -> Unit) {
        // The activity's own inflater would give the buttons the app's colours, such as white on white.
        val context = object : ContextWrapper(owner.baseContext) {
            override fun getSystemService(name: String): Any? =
                if (name == WINDOW_SERVICE) owner.windowManager else super.getSystemService(name)
        }
        val dialog = AlertDialog.Builder(context, android.R.style.Theme_DeviceDefault_Light_Dialog_Alert)
            .setMessage("Allow ${permissions.joinToString { it.substringAfterLast('.') }}?")
            .setPositiveButton("Allow") { _, _ -> answer(true) }
            .setNegativeButton("Don’t allow") { _, _ -> answer(false) }
            .setOnCancelListener { answer(false) }
            .show()
        dialog.requireViewById<View>(android.R.id.message).setResourceId("permission_message")
        dialog.getButton(AlertDialog.BUTTON_POSITIVE).setResourceId("permission_allow_button")
        dialog.getButton(AlertDialog.BUTTON_NEGATIVE).setResourceId("permission_deny_button")
    }

    /** Gives a view the id that it has on a phone, so that one spec finds it on both. */
    private fun View.setResourceId(id: String) {
        accessibilityDelegate = object : View.AccessibilityDelegate() {
            override fun onInitializeAccessibilityNodeInfo(host: View, info: AccessibilityNodeInfo) {
                super.onInitializeAccessibilityNodeInfo(host, info)
                info.viewIdResourceName = "$CONTROLLER_PACKAGE:id/$id"
            }
        }
    }
}
