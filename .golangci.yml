version: "2"
run:
  tests: true
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - lll
    - misspell
    - nilerr
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    # The layers of docs/development.md, from the lowest up. Each rule also binds all that
    # its packages may import, so nothing is reached by way of another package.
    depguard:
      rules:
        ground:
          files: ["${base-path}/jobs/**", "${base-path}/life/**", "${base-path}/gray/**", "${base-path}/symmetry/**",
            "${base-path}/internal/base/**", "${base-path}/internal/cpu/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: eden/, desc: "the lowest layer imports only itself" }]
          allow: [eden/jobs, eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu]
        checkpoints:
          files: ["${base-path}/internal/checkpoint/**", "${base-path}/internal/campaign/credit/**",
            "${base-path}/internal/campaign/folder/**", "${base-path}/search/cost/**", "${base-path}/results/**",
            "${base-path}/proto/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: eden/, desc: "what all kinds of job share knows no kind" }]
          allow: [eden/jobs, eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu,
            eden/internal/checkpoint, eden/internal/cluster/join]
        patterns:
          files: ["${base-path}/preimage/**", "${base-path}/internal/sat/**", "${base-path}/internal/sweep/**",
            "${base-path}/internal/find/**", "${base-path}/internal/qbf/**", "${base-path}/internal/lettering/**",
            "!$test"]
          list-mode: lax
          deny: [{ pkg: eden/, desc: "questions about one pattern know nothing of jobs" }]
          allow: [eden/jobs, eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu,
            eden/preimage, eden/internal/sat, eden/internal/sweep, eden/internal/find, eden/internal/qbf]
        page:
          files: ["${base-path}/internal/web/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: eden/, desc: "the page builds for WebAssembly, without gRPC or SQLite" }]
          allow: [eden/jobs, eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu,
            eden/preimage, eden/results, eden/internal/lettering, eden/internal/web, eden/internal/cluster/join]
        checkers:
          files: ["${base-path}/internal/search/verify/**", "${base-path}/internal/search/plan/**",
            "${base-path}/internal/search/store/**", "${base-path}/internal/search/tiles/**",
            "${base-path}/internal/search/orphans/**", "${base-path}/internal/search/export/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: eden/, desc: "verify and the job's packages import no engine, and nothing of the cluster" }]
          allow: [eden/jobs, eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu,
            eden/preimage, eden/internal/sat, eden/internal/checkpoint, eden/search/cost,
            eden/internal/campaign/credit, eden/internal/search/plan, eden/internal/search/store,
            eden/internal/search/tiles, eden/internal/search/verify]
        engines:
          files: ["${base-path}/internal/search/engine/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: eden/, desc: "an engine knows the plan, and neither the store, the checkers nor the cluster" }]
          allow: [eden/jobs, eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu,
            eden/preimage, eden/internal/sweep, eden/search/cost, eden/internal/search/plan,
            eden/internal/search/engine]
        hunts:
          files: ["${base-path}/hunt/**", "${base-path}/internal/hunt/beam/**", "${base-path}/internal/hunt/book/**",
            "${base-path}/internal/hunt/cascade/**", "${base-path}/internal/hunt/journal/**",
            "${base-path}/internal/hunt/keeper/**", "${base-path}/internal/hunt/portfolio/**",
            "${base-path}/internal/hunt/survival/**", "${base-path}/internal/hunt/team/**",
            "${base-path}/internal/hunt/twins/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: eden/, desc: "a hunt on one machine links neither SQLite nor gRPC" }]
          allow: [eden/jobs, eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu,
            eden/preimage, eden/internal/sat, eden/internal/sweep, eden/internal/checkpoint, eden/hunt/spec,
            eden/hunt/saved, eden/results, eden/internal/hunt/beam, eden/internal/hunt/book,
            eden/internal/hunt/cascade, eden/internal/hunt/journal, eden/internal/hunt/keeper,
            eden/internal/hunt/portfolio, eden/internal/hunt/survival, eden/internal/hunt/team,
            eden/internal/hunt/twins]
        cluster:
          files: ["${base-path}/internal/cluster/**", "${base-path}/internal/campaign/attend/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: eden/, desc: "the server, the client and the dashboard know no kind of job" }]
          allow: [eden/jobs, eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu,
            eden/internal/checkpoint, eden/proto, eden/internal/cluster, eden/internal/web$,
            eden/internal/campaign/credit]
        searches:
          files: ["${base-path}/search/**", "${base-path}/internal/search/dispatch/**",
            "${base-path}/internal/search/crew/**", "${base-path}/internal/search/wire/**",
            "${base-path}/internal/search/page/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: eden/, desc: "a search knows nothing of hunts or campaigns" }]
          allow: [eden/jobs, eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu,
            eden/internal/checkpoint, eden/preimage, eden/proto, eden/search, eden/internal/search,
            eden/internal/cluster, eden/internal/campaign/credit]
        trades:
          files: ["${base-path}/internal/hunt/trade/**", "${base-path}/internal/hunt/party/**",
            "${base-path}/internal/hunt/page/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: eden/, desc: "a hunt knows nothing of searches or campaigns" }]
          allow: [eden/jobs, eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu,
            eden/internal/checkpoint, eden/proto, eden/hunt, eden/internal/hunt, eden/internal/cluster,
            eden/internal/campaign/credit]
        kinds:
          files: ["${base-path}/internal/kinds/**", "${base-path}/coordinator/**", "${base-path}/worker/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: eden/campaign, desc: "a campaign stands above the kinds of job" }
            - { pkg: eden/coordinator, desc: "a public face is imported only from above" }
            - { pkg: eden/worker, desc: "a public face is imported only from above" }
        plain-checker:
          files: ["${base-path}/checker/**", "!$test"]
          list-mode: strict
          allow: [$gostd]
        table:
          files: ["!**/internal/search/engine/**", "!**/bench/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: eden/internal/search/engine/cover, desc: "go through the table in package engine" }
            - { pkg: eden/internal/search/engine/sieve, desc: "go through the table in package engine" }
            - { pkg: eden/internal/search/engine/incremental, desc: "go through the table in package engine" }
        grpc:
          files: ["!${base-path}/proto/**", "!${base-path}/bench/**", "!${base-path}/campaign/**",
            "!${base-path}/internal/cluster/**", "!${base-path}/internal/campaign/attend/**",
            "!${base-path}/internal/search/dispatch/**", "!${base-path}/internal/hunt/trade/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: google.golang.org/grpc, desc: "only the two ends of the protocol speak gRPC" }]
    gocritic:
      disable-all: true
      enabled-checks: [initClause]
    lll:
      line-length: 120
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
