package neon

import (
	"go/ast"
	"go/parser"
	"go/types"
)

// A frame is where a function's arguments lie. go vet checks it against the declaration.
type frame struct {
	offsets map[string]int // by the assembler's names: x, s_base, s_len and ret
	size    int
}

func layOut(signature string) frame {
	parsed, err := parser.ParseExpr("func" + signature)
	if err != nil {
		panic(err)
	}
	f, function := frame{offsets: map[string]int{}}, parsed.(*ast.FuncType)
	add := func(name string, bytes int) { f.offsets[name], f.size = f.size, f.size+bytes }
	for _, field := range function.Params.List {
		for _, name := range field.Names {
			if _, slice := field.Type.(*ast.ArrayType); slice {
				add(name.Name+"_base", 8)
				add(name.Name+"_len", 8)
				add(name.Name+"_cap", 8)
			} else {
				add(name.Name, 8)
			}
		}
	}
	if function.Results != nil {
		result := types.Universe.Lookup(types.ExprString(function.Results.List[0].Type))
		add("ret", int(types.SizesFor("gc", "arm64").Sizeof(result.Type())))
	}
	return f
}

func (f frame) offset(name string) int {
	offset, ok := f.offsets[name]
	if !ok {
		panic("no argument is called " + name)
	}
	return offset
}
