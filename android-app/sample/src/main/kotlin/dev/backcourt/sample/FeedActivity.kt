package dev.backcourt.sample

import android.app.Activity
import android.os.Bundle
import android.view.View
import android.widget.TextView
import com.android.volley.toolbox.StringRequest
import com.android.volley.toolbox.Volley

class FeedActivity : Activity() {
    private val queue by lazy { Volley.newRequestQueue(this) }

    override fun onCreate(savedInstanceState: Bundle?) {
        super.onCreate(savedInstanceState)
        setContentView(R.layout.feed)
        findViewById<View>(R.id.refresh)!!.setOnClickListener { load() }
        load()
    }

    private fun load() {
        val status = findViewById<TextView>(R.id.status)!!
        queue.add(StringRequest("https://api.example.test/feed", { status.text = it }, { status.text = it.toString() }))
    }
}
