//go:build js

// Wasm carries the page's requests to package ask inside the browser. `make site` builds it. Each
// request has a Web Worker to itself, and the page stops a request by ending that worker.
package main

import (
	"context"
	"syscall/js"

	"eden/internal/web/ask"
)

func main() {
	send := func(answer []byte) { js.Global().Call("postMessage", string(answer)) }
	js.Global().Set("ask", js.FuncOf(func(_ js.Value, args []js.Value) any {
		// The page cancels by ending the whole worker, which cannot hear it while it works.
		go ask.Ask(context.Background(), []byte(args[0].String()), 1, send)
		return nil
	}))
	select {}
}
