package dev.backcourt.sample.lab

import android.os.Bundle
import android.util.Log
import android.view.ViewGroup
import android.widget.TextView
import com.android.volley.toolbox.Volley
import dev.backcourt.sample.R
import dev.backcourt.sample.ui.Screen

/** Buttons for what no product screen would do, on a queue of the lab's own with Volley's stock parts. */
class LabActivity : Screen() {
    private val lines = ArrayDeque<String>()
    private val queue by lazy { Volley.newRequestQueue(applicationContext) }

    override fun onCreate(savedInstanceState: Bundle?) {
        super.onCreate(savedInstanceState)
        setContent(R.string.lab, R.layout.lab)
        val client = LabClient(queue, "${services.baseUrl}/lab", ::report)
        listOf(RequestExperiments(client), QueueExperiments(client), PoolExperiments(::report)).forEach(::addButtons)
    }

    override fun onDestroy() {
        queue.stop()
        super.onDestroy()
    }

    private fun addButtons(experiments: Experiments) {
        val list = view<ViewGroup>(R.id.experiments)
        list.add<TextView>(R.layout.lab_heading).text = experiments.title
        for (buttons in experiments.buttons.entries.chunked(BUTTONS_PER_ROW)) {
            val row = list.add<ViewGroup>(R.layout.lab_row)
            for ((label, run) in buttons) {
                row.add<TextView>(R.layout.lab_button).apply {
                    text = label
                    contentDescription = label
                    setOnClickListener { run(view<TextView>(R.id.input).text.toString()) }
                }
            }
        }
    }

    private inline fun <reified T> ViewGroup.add(layout: Int) =
        layoutInflater.inflate(layout, this, false).also(::addView) as T

    /** A line logged under this tag also appears in backcourt's timeline, in order with the requests. */
    private fun report(line: String) {
        Log.i("backcourt", line)
        runOnUiThread {
            lines.addLast(line)
            if (lines.size > LINES_SHOWN) lines.removeFirst()
            view<TextView>(R.id.output).text = lines.joinToString("\n")
        }
    }

    private companion object {
        const val BUTTONS_PER_ROW = 4
        const val LINES_SHOWN = 4
    }
}
