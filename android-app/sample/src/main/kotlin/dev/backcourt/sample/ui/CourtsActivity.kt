package dev.backcourt.sample.ui

import android.os.Bundle
import android.view.ViewGroup
import android.widget.TextView
import dev.backcourt.sample.R
import dev.backcourt.sample.api.Courts

class CourtsActivity : Screen() {
    override fun onCreate(savedInstanceState: Bundle?) {
        super.onCreate(savedInstanceState)
        setContent(R.string.courts, R.layout.courts)
        onRefresh(::load)
        load()
    }

    private fun load() {
        showLoading()
        services.api.courts(::show, ::showError)
        // The notice is a nicety: without it the screen is still whole, so its errors are not shown.
        services.api.notice(::showNotice) { showNotice("") }
    }

    private fun showNotice(notice: String) =
        view<TextView>(R.id.notice).apply { text = notice.trim() }.showIf(notice.isNotBlank())

    private fun show(reply: Courts?) {
        val courts = reply?.courts.orEmpty().filterNotNull()
        showStatus(getString(R.string.courts_empty).takeIf { courts.isEmpty() })
        val list = view<ViewGroup>(R.id.courts)
        list.removeAllViews()
        for (court in courts) {
            val row = layoutInflater.inflate(R.layout.court, list, false)
            row.child<TextView>(R.id.name).text = court.name
            row.child<TextView>(R.id.surface).text = court.surface
            row.child<TextView>(R.id.next_free).text = court.nextFree
            list.addView(row)
        }
    }
}
