package dev.backcourt.device.boot

/**
 * Chooses which framework classes are replaced. Robolectric's shadows stay where they stand in for native code or for
 * hardware. Those that fake the app's own side (activities, loopers, views, dialogs) are left out, so Android's real
 * code runs and talks to the services in the `system` package.
 */
internal object ShadowChoice {
    val own = mapOf(
        "android.app.ActivityThread" to "QuietActivityThread",
        "android.hardware.biometrics.BiometricManager" to "NoBiometrics",
        "android.net.ssl.SSLSockets" to "JdkSslSockets",
        "android.os.MessageQueue" to "LiveMessageQueue",
        "android.os.SystemClock" to "LiveSystemClock",
        "android.os.Process" to "AppProcessIdentity",
        "android.util.Log" to "LogToLogcat",
        "android.view.Choreographer.FrameData" to "TimedFrames",
        "android.view.KeyCharacterMap" to "UsKeyLayout",
        "android.view.ViewRootImpl" to "SurfacelessViewRoot",
        "android.webkit.WebViewFactory" to "BrowserlessWebViews",
        "android.widget.Magnifier" to "UnseenMagnifier",
    ).mapValues { "dev.backcourt.device.shadows.${it.value}" }

    private val realPackages = listOf("android.widget.", "android.view.accessibility.Accessibility")

    private val realClasses = mapOf(
        "android.animation" to "ValueAnimator",
        "android.app" to
            "Activity ActivityGroup ActivityManager ActivityManagerNative ActivityTaskManager " +
            "AlarmManager AlertDialog Application ApplicationPackageManager ContextImpl DatePickerDialog Dialog " +
            "Instrumentation IntentService JobSchedulerImpl LoadedApk PendingIntent ProgressDialog QueuedWork " +
            "ResourcesManager Service SharedPreferencesImpl TabActivity TimePickerDialog UiAutomation",
        "android.app.job" to "JobScheduler JobService",
        "android.content" to
            "AsyncQueryHandler AsyncTaskLoader BroadcastReceiver ClipboardManager ContentProvider " +
            "ContentProviderClient ContentProviderOperation ContentProviderResult ContentResolver ContentUris " +
            "ContextWrapper Intent",
        "android.content.pm" to "PackageManager SigningInfo",
        "android.content.res" to "Resources ResourcesImpl",
        "android.database" to "CursorWrapper",
        "android.hardware.display" to "DisplayManager DisplayManagerGlobal",
        "android.net" to "ConnectivityManager Network NetworkCapabilities NetworkInfo",
        "android.net.http" to "HttpResponseCache",
        "android.os" to "AsyncTask CountDownTimer Looper Message Messenger ResultReceiver UserManager",
        "android.view" to
            "Choreographer ContextThemeWrapper Display DisplayEventReceiver GestureDetector InsetsSource " +
            "InsetsState ScaleGestureDetector TouchDelegate View ViewConfiguration ViewGroup Window WindowManager " +
            "WindowManagerGlobal WindowManagerImpl",
        "android.webkit" to
            "CookieManager CookieSyncManager WebSettings WebStorage WebSyncManager WebView WebViewDatabase",
        "com.android.internal.app" to "AlertController",
        "com.android.internal.policy" to "PhoneWindow",
    ).flatMapTo(HashSet()) { (folder, names) -> names.split(' ').map { "$folder.$it" } }

    /** [name] is a class's canonical name. */
    fun keepsRobolectrics(name: String): Boolean = name !in own &&
        name !in realClasses &&
        name.substringBeforeLast('.') !in realClasses &&
        realPackages.none(name::startsWith)
}
