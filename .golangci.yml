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
    - intrange
    - misspell
    - nilerr
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    # The layers of docs/development.md. Each rule also binds all that its packages
    # may import, so nothing is reached by way of another package.
    depguard:
      rules:
        checkers:
          files: ["**/internal/search/verify/**", "**/internal/search/plan/**", "**/internal/search/store/**", "**/internal/search/tiles/**", "**/internal/search/orphans/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: eden/, desc: "verify and the job's packages import no engine, and nothing of the cluster" }
          allow: [eden/life, eden/gray, eden/symmetry, eden/preimage, eden/internal/base, eden/internal/cpu, eden/internal/sat, eden/internal/search/plan, eden/internal/search/store, eden/internal/search/tiles, eden/internal/search/verify]
        engines:
          files: ["**/internal/search/engine/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: eden/, desc: "an engine knows the plan, and neither the store, the checkers nor the cluster" }
          allow: [eden/life, eden/gray, eden/symmetry, eden/preimage, eden/internal/base, eden/internal/cpu, eden/internal/search/plan, eden/internal/search/engine]
        patterns:
          files: ["**/preimage/**", "**/internal/sat/**", "**/internal/sweep/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: eden/, desc: "questions about one pattern know nothing of searches" }
          allow: [eden/life, eden/gray, eden/symmetry, eden/preimage, eden/internal/base, eden/internal/cpu, eden/internal/sat, eden/internal/sweep]
        ground:
          files: ["**/life/**", "**/internal/cpu/**", "**/gray/**", "**/symmetry/**", "**/internal/base/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: eden/, desc: "the lowest layer imports only itself" }
          allow: [eden/life, eden/gray, eden/symmetry, eden/internal/base, eden/internal/cpu]
        page:
          files: ["**/internal/web/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: eden/, desc: "the page builds for WebAssembly, without gRPC or SQLite" }
          allow: [eden/life, eden/preimage, eden/results, eden/internal/lettering, eden/internal/web, eden/internal/cluster/join]
        table:
          files: ["!**/internal/search/engine/**", "!**/bench/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: eden/internal/search/engine/cover, desc: "go through the table in package engine" }
            - { pkg: eden/internal/search/engine/sieve, desc: "go through the table in package engine" }
            - { pkg: eden/internal/search/engine/incremental, desc: "go through the table in package engine" }
        grpc:
          files: ["!**/coordinator/**", "!**/worker/**", "!**/proto/**", "!**/internal/cluster/**", "!**/bench/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: google.golang.org/grpc, desc: "only the cluster's packages speak gRPC" }
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
formatters:
  enable:
    - gofmt
