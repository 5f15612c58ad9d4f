package dev.backcourt.weaver

/** The platform is not in the APK, so the part of it that lies under a hooked type is listed here, as child and parent. */
internal val PLATFORM_PARENTS: List<Pair<String, String>> = listOf(
    below("java/util/Calendar", "java/util", "GregorianCalendar"),
    below("java/util/concurrent/Executor", "java/util/concurrent", "ExecutorService"),
    below("java/util/concurrent/ExecutorService", "java/util/concurrent", "ScheduledExecutorService"),
    below("java/util/concurrent/ExecutorService", "java/util/concurrent", "ThreadPoolExecutor ForkJoinPool"),
    below("java/util/concurrent/ExecutorService", "java/util/concurrent", "AbstractExecutorService"),
    below("java/util/concurrent/ThreadPoolExecutor", "java/util/concurrent", "ScheduledThreadPoolExecutor"),
    below("java/net/URLConnection", "java/net", "HttpURLConnection"),
    below("java/net/HttpURLConnection", "javax/net/ssl", "HttpsURLConnection"),
    below("android/content/Context", "android/content", "ContextWrapper"),
    below("android/content/ContextWrapper", "android/app", "Application Service Activity"),
    below("android/app/Activity", "android/app", "ListActivity"),
    below("android/app/ListActivity", "android/preference", "PreferenceActivity"),
    below("org/apache/http/client/HttpClient", "android/net/http", "AndroidHttpClient"),
    below("org/apache/http/client/HttpClient", "org/apache/http/impl/client", "AbstractHttpClient DefaultHttpClient"),
    below("java/util/concurrent/ScheduledExecutorService", "java/util/concurrent", "ScheduledThreadPoolExecutor"),
    below("java/util/concurrent/Future", "java/util/concurrent", "FutureTask CompletableFuture RunnableFuture"),
    below("java/util/concurrent/Future", "java/util/concurrent", "ScheduledFuture ForkJoinTask"),
    below("java/util/concurrent/BlockingQueue", "java/util/concurrent", "ArrayBlockingQueue LinkedBlockingQueue"),
    below("java/util/concurrent/BlockingQueue", "java/util/concurrent", "PriorityBlockingQueue SynchronousQueue"),
    below("java/util/concurrent/BlockingQueue", "java/util/concurrent", "BlockingDeque LinkedBlockingDeque"),
    below("java/util/concurrent/BlockingQueue", "java/util/concurrent", "LinkedTransferQueue"),
    below("java/util/concurrent/locks/Lock", "java/util/concurrent/locks", "ReentrantLock"),
    below("java/lang/Thread", "android/os", "HandlerThread"),
    below("android/view/InputEvent", "android/view", "KeyEvent MotionEvent"),
    below("android/view/View", "android/view", "ViewGroup SurfaceView TextureView ViewStub"),
    below("android/view/View", "android/webkit", "WebView"),
    below("android/view/View", "android/widget", "AbsListView AbsSeekBar AdapterView AutoCompleteTextView Button"),
    below("android/view/View", "android/widget", "CheckBox CheckedTextView Chronometer CompoundButton EditText"),
    below("android/view/View", "android/widget", "ExpandableListView FrameLayout Gallery GridLayout GridView"),
    below("android/view/View", "android/widget", "HorizontalScrollView ImageButton ImageSwitcher ImageView"),
    below("android/view/View", "android/widget", "LinearLayout ListView MultiAutoCompleteTextView NumberPicker"),
    below("android/view/View", "android/widget", "ProgressBar RadioButton RadioGroup RatingBar RelativeLayout"),
    below("android/view/View", "android/widget", "ScrollView SearchView SeekBar Spinner Switch TabHost TableLayout"),
    below("android/view/View", "android/widget", "TableRow TextSwitcher TextView ToggleButton Toolbar VideoView"),
    below("android/view/View", "android/widget", "ViewAnimator ViewFlipper ViewSwitcher"),
    below("java/util/concurrent/BlockingDeque", "java/util/concurrent", "LinkedBlockingDeque"),
    below("java/util/concurrent/CompletionService", "java/util/concurrent", "ExecutorCompletionService"),
).flatten()

private fun below(parent: String, folder: String, names: String) = names.split(' ').map {
    "L$folder/$it;" to "L$parent;"
}
