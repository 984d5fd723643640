// Command asm generates the seam package's kernels for AVX2, AVX-512 and NEON.
// They take the steps of kernel_portable.go, with code of their own for each height.
package main

import (
	"log"

	"github.com/mmcloughlin/avo/build"

	"eden/internal/base/neon"
)

func main() {
	for _, set := range []isa{{"AVX2", 8}, {"AVX512", 9}} {
		for h := minHeight; h <= maxHeight; h++ {
			if 2*h >= set.indexBits {
				set.cross(h)
				set.transpose(h)
			}
		}
		set.spread()
		set.meet()
		set.mix()
		if !set.wide() {
			set.count()
			set.unite()
			set.uniteBoth()
			set.meets()
		}
	}
	build.Generate()

	var file neon.File
	for h := minHeight; h <= maxHeight; h++ {
		crossNEON(&file, h)
		transposeNEON(&file, h)
	}
	spreadNEON(&file)
	meetNEON(&file)
	countNEON(&file)
	uniteNEON(&file)
	uniteBothNEON(&file)
	meetsNEON(&file)
	if err := file.Write("seam"); err != nil {
		log.Fatal(err)
	}
}
