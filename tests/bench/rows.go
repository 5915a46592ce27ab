package main

import (
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// groups lists the rows. Each group has a folder of its own while it runs.
var groups = []struct {
	name    string
	measure func(*lab)
}{
	{"wrap", wrapRows},
	{"resources", resourceRows},
	{"events", eventRows},
	{"add", addRows},
	{"corpus", corpusRow},
	{"hashes", hashRow},
	{"tlc", tlcRows},
	{"tlx", tlxRows},
	{"cuts", cutRows},
	{"start", startRow},
	{"s3", s3Rows}, // last, as it begins a second table
}

func groupNames() (names []string) {
	for _, g := range groups {
		names = append(names, g.name)
	}
	return names
}

const instant = 50 * time.Millisecond

// scaling holds a command against itself on a tenth of the input, as well as to
// a target. In args, %s stands for "full" or "tenth".
func (l *lab) scaling(work, args string, t target) {
	t.ratio = 12
	l.measure(row{work, l.tev(fmt.Sprintf(args, "full")), "a tenth of it", l.tev(fmt.Sprintf(args, "tenth")), t})
}

// bothSizes makes the inputs for scaling.
func bothSizes(n int, write func(name string, n int)) {
	write("full", n)
	write("tenth", max(n/10, 1))
}

func wrapRows(l *lab) {
	const dd = "dd bs=1M conv=fsync"
	for _, bytes := range []int{100 * mb, 1000 * mb} {
		l.writeDocument("in.xml", func(_, written int) bool { return written < l.scaled(bytes) })
		of := size(l.sizeOf("in.xml"))
		l.run(l.tev("wrap --no-validate in.xml --force -o in.mxf"))
		t := target{ratio: 1.3, rss: 24 * mib}
		l.measure(row{"`wrap --no-validate`, " + of, l.tev("wrap --no-validate in.xml -o out"), "`dd`", tool(dd + " if=in.xml of=out"), t})
		l.measure(row{"`unwrap`, " + of, l.tev("unwrap in.mxf -o out"), "`dd`", tool(dd + " if=in.mxf of=out"), t})
	}
}

func resourceRows(l *lab) {
	n := l.scaled(4095)
	l.writeEvents("in.xml", 10)
	bothSizes(n, func(name string, n int) {
		l.writeResources(name, n)
		l.run(l.tev("wrap in.xml --resources " + name + " -o " + name + ".mxf"))
	})
	for _, job := range [][2]string{
		{"`wrap --no-validate`", "wrap --no-validate in.xml --resources %s -o out"},
		{"`unwrap`", "unwrap %s.mxf -o out"},
	} {
		work := job[0] + ", " + thousands(n) + " resources"
		ours := l.tev(fmt.Sprintf(job[1], "full")).after("ulimit -n 256")
		l.measure(row{work + ", under `ulimit -n 256`", ours, "`cp -r`, `sync`", tool("sync").after("cp -r full out"), target{ratio: 1.5, rss: 24 * mib}})
		l.scaling(work, job[1], target{})
	}
}

func eventRows(l *lab) {
	n := l.scaled(500_000)
	bothSizes(n, func(name string, n int) {
		l.writeEvents(name+".xml", n)
		l.run(l.tev("convert " + name + ".xml -o " + name + ".json"))
	})
	of := thousands(n) + " events"
	against := func(work, args string, ratio float64) {
		l.measure(row{work, l.tev(args), "`xmllint`", tool("xmllint --stream --noout full.xml"), target{ratio: ratio, rss: 64 * mib}})
	}
	against("`validate`, "+of+", "+size(l.sizeOf("full.xml"))+" of XML", "validate full.xml", 1)
	against("`validate`, "+of+", "+size(l.sizeOf("full.json"))+" of JSON", "validate full.json", 1)
	against("`convert` XML to JSON, "+of, "convert full.xml --to json -o out", 2)
	against("`convert` JSON to XML, "+of, "convert full.json --to xml -o out", 2)
	against("`wrap` with validation, "+of, "wrap full.xml -o out", 2)
	l.scaling("`validate` XML, "+of, "validate %s.xml", target{})
	l.scaling("`convert` JSON to XML, "+of, "convert %s.json --to xml -o out", target{})
}

func addRows(l *lab) {
	const small, large = 1 * mb, 100_000 * mb
	l.writeEvents("in.xml", 10)
	l.writePackage("small", asset{size: small})
	l.writePackage("large", asset{size: large})
	onSmall := l.tev("add small in.xml -o out")
	l.measure(row{work: "`add`, 1 MB of essence", ours: onSmall, target: target{wall: instant}})
	// The two should take the same time. The ratio allows for noise.
	l.measure(row{"`add`, a sparse 100 GB of essence", l.tev("add large in.xml -o out"), "with 1 MB", onSmall, target{ratio: 1.25, wall: instant}})
}

func corpusRow(l *lab) {
	r := row{work: "`validate` with hashes, a small real package", target: target{wall: instant}}
	corpus := os.Getenv("IMF_TEV_CORPUS")
	if corpus == "" {
		l.printSkipped(r, "IMF_TEV_CORPUS is not set")
		return
	}
	path, err := filepath.Abs(filepath.Join(corpus, "imp", "transkoder-2398-crlf"))
	l.fail(err)
	r.ours = append(l.tev("validate"), path)
	l.measure(r)
}

func hashRow(l *lab) {
	const files = 4
	assets, sha1sum := make([]asset, files), tool("sha1sum")
	each := int64(l.scaled(250 * mb))
	for i := range assets {
		assets[i] = asset{size: each, filled: true}
		sha1sum = append(sha1sum, filepath.Join("in", essenceName(i)))
	}
	l.writePackage("in", assets...)
	work := fmt.Sprintf("`validate` with hashes, %d files of %s, two cores", files, size(each))
	l.measure(row{work, l.tev("validate in").after("export GOMAXPROCS=2"), "`sha1sum`", sha1sum, target{ratio: 0.7}})
}

func tlcRows(l *lab) {
	n := l.scaled(100_000)
	bothSizes(n, func(name string, n int) {
		l.writeTLC(name+".source", n)
		l.run(l.tev("convert " + name + ".source -o " + name + ".xml"))
	})
	t, of := target{wall: 2 * time.Second, rss: 300 * mb}, thousands(n)+" segments"
	for _, form := range []string{"tlc-xml", "tlc-regxml", "tlc-json", "tlc-klv", "tlc-mxf"} {
		bothSizes(n, func(name string, _ int) {
			l.run(l.tev("convert " + name + ".xml --force --to " + form + " -o " + name))
		})
		l.scaling("`convert` from `"+form+"`, "+of, "convert %s --to xml -o out", t)
		l.scaling("`convert` to `"+form+"`, "+of, "convert %s.xml --to "+form+" -o out", t)
	}
}

func tlxRows(l *lab) {
	n := l.scaled(200_000)
	bothSizes(n, func(name string, n int) {
		l.writeTLX(name+".tlx", n)
		l.run(l.tev("convert " + name + ".tlx -o " + name + ".xml"))
	})
	of := thousands(n) + " labels"
	l.scaling("`convert` from `tlx`, "+of, "convert %s.tlx --to xml -o out", target{})
	l.scaling("`convert` to `tlx`, "+of, "convert %s.xml --to tlx -o out", target{})
}

// cutRows works on a track that has been conformed once already, which gives it
// a Resource for each shot.
func cutRows(l *lab) {
	n := l.scaled(10_000)
	bothSizes(n, func(name string, shots int) {
		l.writeEvents(name+"/events.xml", shots*shotLength)
		for version := range 3 {
			l.writeCut(fmt.Sprintf("%s/v%d/cpl.xml", name, version), shots, version)
		}
		l.run(l.tev(fmt.Sprintf("add %s/v0/cpl.xml %[1]s/events.xml -o %[1]s/first", name)))
		l.run(l.tev(fmt.Sprintf("conform %s/v1/cpl.xml --from %[1]s/first -o %[1]s/old", name)))
	})
	t, of := target{wall: 3 * time.Second}, fmt.Sprintf("%s CPL resources and %s events", thousands(n), thousands(n*shotLength))
	l.scaling("`events`, "+of, "events %s/old --with %[1]s/first --to xml -o out", t)
	l.scaling("`conform`, "+of, "conform %s/v2/cpl.xml --from %[1]s/old --with %[1]s/first -o out", t)
}
