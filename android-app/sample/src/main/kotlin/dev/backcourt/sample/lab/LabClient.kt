package dev.backcourt.sample.lab

import com.android.volley.DefaultRetryPolicy
import com.android.volley.Request
import com.android.volley.RequestQueue
import com.android.volley.Response.ErrorListener
import com.android.volley.RetryPolicy
import com.android.volley.toolbox.StringRequest

/** What the experiments with requests share. [report] may be called on any thread. */
class LabClient(val queue: RequestQueue, val url: String, val report: (String) -> Unit) {
    val onError = ErrorListener { report("Failed: ${it.javaClass.simpleName}") }

    fun stringRequest(path: String = "") = StringRequest(url + path, { report("Text: \"$it\"") }, onError)

    /** The long timeout lets a test hold a reply for as long as it likes. */
    fun send(request: Request<*>, policy: RetryPolicy = DefaultRetryPolicy(60_000, 1, 1f)) {
        queue.add(request.setRetryPolicy(policy))
        report("Queued")
    }
}
