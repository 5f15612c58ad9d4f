package dev.backcourt.weaver.volley

import dev.backcourt.weaver.Hierarchy

/** The names that the probe's annotated hooks use. With only some of them kept, those would fire in part, or crash. */
internal object Names {
    const val PACKAGE = "Lcom/android/volley/"

    private val MEMBERS = mapOf(
        "Request" to "addMarker finish cancel getUrl getMethod getCacheKey getTimeoutMs shouldCache getPriority " +
            "getBody getPostBody parseNetworkResponse deliverResponse deliverError",
        "Request\$Priority" to "NORMAL",
        "RequestQueue" to "add start stop mCacheDispatcher mDispatchers mCacheQueue mNetworkQueue",
        "NetworkDispatcher" to "run",
        "CacheDispatcher" to "run",
        "ExecutorDelivery\$ResponseDeliveryRunnable" to "run",
        "Response" to "result error",
        "NetworkResponse" to "statusCode data",
        "VolleyError" to "<init>",
        "AuthFailureError" to "<init>",
        "TimeoutError" to "<init>",
        "Cache" to "get put",
        "Cache\$Entry" to "ttl softTtl",
        "toolbox/HttpStack" to "performRequest",
        "toolbox/ByteArrayPool" to "getBuf returnBuf mBuffersByLastUse mSizeLimit",
    )

    fun areKept(hierarchy: Hierarchy) = MEMBERS.all { (name, members) ->
        val type = hierarchy["$PACKAGE$name;"] ?: return@all false
        (type.methods.map { it.name } + type.fields.map { it.name }).containsAll(members.split(' '))
    }
}
