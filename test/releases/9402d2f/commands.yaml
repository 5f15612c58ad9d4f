# The commands whose JSON is a promise. They run in a project with backcourt installed, beside a copy of this folder.
check: [check, fixtures, program/mistaken.yaml, --json]
doctor: [doctor, --json]
trace:
  [trace, &app node_modules/backcourt/dist/android/sample.apk, --fixtures, &feed program/feed.yaml,
   --extra, bug=empty-body-parse-error, --tap, Refresh, --tap, Cheer, --json]
audit:
  [audit, *app, --fixtures, *feed, --extra, bug=silent-resend, --tap, Cheer, --route, POST /posts/:id/cheers,
   --fault, 'close,500', --baseline, audit-baseline.json, --json]
