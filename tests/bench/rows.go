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
	{"play", playRows},
	{"instant", instantRow},
	{"tlc-xml", tlcXMLRow},
	{"segments", segmentRows},
	{"markers", markerRow},
	{"start", startRow},
	{"s3", s3Rows}, // last, as it begins a second table
}

func groupNames() (names []string) {
	for _, g := range groups {
		names = append(names, g.name)
	}
	return names
}

const (
	// noWait is a time too short for anyone to notice.
	noWait = 50 * time.Millisecond

	xmllint = "xmllint --stream --noout"
)

// scaling checks that time grows in proportion: it compares a command with itself
// on a tenth of the input, and with a target. In args, %s stands for "full" or "tenth".
func (l *lab) scaling(work, args string, t target) {
	t.ratio = 12
	full := l.tev(fmt.Sprintf(args, "full"))
	tenth := l.tev(fmt.Sprintf(args, "tenth"))
	l.measure(row{work: work, ours: full, against: "a tenth of it", yardstick: tenth, target: t})
}

// bothSizes writes the inputs that scaling needs, "full" and "tenth".
func bothSizes(n int, write func(name string, n int)) {
	write("full", n)
	write("tenth", max(n/10, 1))
}

func wrapRows(l *lab) {
	const dd = "dd bs=1M conv=fsync"
	for _, bytes := range []int{100 * mb, 1000 * mb} {
		l.writeDocument("in.xml", func(_, written int) bool { return written < l.scaled(bytes) })
		amount := size(l.sizeOf("in.xml"))
		l.run(l.tev("wrap --no-validate in.xml --force -o in.mxf"))
		measure := func(work, args, input string) {
			l.measure(row{
				work:      work + ", " + amount,
				ours:      l.tev(args),
				against:   "`dd`",
				yardstick: tool(dd + " if=" + input + " of=out"),
				target:    target{ratio: 1.3, rss: 24 * mib},
			})
		}
		measure("`wrap --no-validate`", "wrap --no-validate in.xml -o out", "in.xml")
		measure("`unwrap`", "unwrap in.mxf -o out", "in.mxf")
	}
}

func resourceRows(l *lab) {
	n := l.scaled(4095)
	l.writeEvents("in.xml", 10)
	bothSizes(n, func(name string, n int) {
		l.writeResources(name, n)
		l.run(l.tev("wrap in.xml --resources " + name + " -o " + name + ".mxf"))
	})
	measure := func(work, args string) {
		work += ", " + thousands(n) + " resources"
		l.measure(row{
			work:      work + ", under `ulimit -n 256`",
			ours:      l.tev(fmt.Sprintf(args, "full")).after("ulimit -n 256"),
			against:   "`cp -r`, `sync`",
			yardstick: tool("sync").after("cp -r full out"),
			target:    target{ratio: 1.5, rss: 24 * mib},
		})
		l.scaling(work, args, target{})
	}
	measure("`wrap --no-validate`", "wrap --no-validate in.xml --resources %s -o out")
	measure("`unwrap`", "unwrap %s.mxf -o out")
}

func eventRows(l *lab) {
	n := l.scaled(500_000)
	bothSizes(n, func(name string, n int) {
		l.writeEvents(name+".xml", n)
		l.run(l.tev("convert " + name + ".xml -o " + name + ".json"))
	})
	amount := thousands(n) + " events"
	measure := func(work, args string, ratio float64) {
		l.measure(row{
			work:      work,
			ours:      l.tev(args),
			against:   "`xmllint`",
			yardstick: tool(xmllint + " full.xml"),
			target:    target{ratio: ratio, rss: 64 * mib},
		})
	}
	measure("`validate`, "+amount+", "+size(l.sizeOf("full.xml"))+" of XML", "validate full.xml", 1)
	measure("`validate`, "+amount+", "+size(l.sizeOf("full.json"))+" of JSON", "validate full.json", 1)
	measure("`convert` XML to JSON, "+amount, "convert full.xml --to json -o out", 2)
	measure("`convert` JSON to XML, "+amount, "convert full.json --to xml -o out", 2)
	measure("`wrap` with validation, "+amount, "wrap full.xml -o out", 2)
	l.scaling("`validate` XML, "+amount, "validate %s.xml", target{})
	l.scaling("`convert` JSON to XML, "+amount, "convert %s.json --to xml -o out", target{})
}

func addRows(l *lab) {
	const small, large = 1 * mb, 100_000 * mb
	l.writeEvents("in.xml", 10)
	l.writePackage("small", asset{size: small})
	l.writePackage("large", asset{size: large})
	onSmall := l.tev("add small in.xml -o out")
	l.measure(row{work: "`add`, 1 MB of essence", ours: onSmall, target: target{wall: noWait}})
	// The two should take the same time. The ratio allows for noise.
	l.measure(row{
		work:      "`add`, a sparse 100 GB of essence",
		ours:      l.tev("add large in.xml -o out"),
		against:   "with 1 MB",
		yardstick: onSmall,
		target:    target{ratio: 1.25, wall: noWait},
	})
}

func corpusRow(l *lab) {
	r := row{work: "`validate` with hashes, a small real package", target: target{wall: noWait}}
	corpus := os.Getenv("IMF_TEV_CORPUS")
	if corpus == "" {
		l.printSkipped(r, "IMF_TEV_CORPUS is not set")
		return
	}
	path, err := filepath.Abs(filepath.Join(corpus, "imp", "transkoder-2398-crlf"))
	l.keepError(err)
	r.ours = append(l.tev("validate"), path)
	l.measure(r)
}

func hashRow(l *lab) {
	const files = 4
	assets := make([]asset, files)
	sha1sum := tool("sha1sum")
	each := int64(l.scaled(250 * mb))
	for i := range assets {
		assets[i] = asset{size: each, filled: true}
		sha1sum = append(sha1sum, filepath.Join("in", essenceName(i)))
	}
	l.writePackage("in", assets...)
	l.measure(row{
		work:      fmt.Sprintf("`validate` with hashes, %d files of %s, two cores", files, size(each)),
		ours:      l.tev("validate in").after("export GOMAXPROCS=2"),
		against:   "`sha1sum`",
		yardstick: sha1sum,
		target:    target{ratio: 0.7},
	})
}

func tlcRows(l *lab) {
	n := l.scaled(100_000)
	bothSizes(n, func(name string, n int) {
		l.writeTLC(name+".source", n)
		l.run(l.tev("convert " + name + ".source -o " + name + ".xml"))
	})
	t := target{wall: 2 * time.Second, rss: 300 * mb}
	amount := thousands(n) + " segments"
	for _, form := range []string{"tlc-xml", "tlc-regxml", "tlc-json", "tlc-klv", "tlc-mxf"} {
		bothSizes(n, func(name string, _ int) {
			l.run(l.tev("convert " + name + ".xml --force --to " + form + " -o " + name))
		})
		l.scaling("`convert` from `"+form+"`, "+amount, "convert %s --to xml -o out", t)
		l.scaling("`convert` to `"+form+"`, "+amount, "convert %s.xml --to "+form+" -o out", t)
	}
}

func tlxRows(l *lab) {
	n := l.scaled(200_000)
	bothSizes(n, func(name string, n int) {
		l.writeTLX(name+".tlx", n)
		l.run(l.tev("convert " + name + ".tlx -o " + name + ".xml"))
	})
	amount := thousands(n) + " labels"
	l.scaling("`convert` from `tlx`, "+amount, "convert %s.tlx --to xml -o out", target{})
	l.scaling("`convert` to `tlx`, "+amount, "convert %s.xml --to tlx -o out", target{})
}

// tlcXMLRow holds the reading of TLC against a bare parse.
func tlcXMLRow(l *lab) {
	n := l.scaled(50_000)
	l.writeTLC("source", n)
	l.run(l.tev("convert source --to tlc-xml -o in"))
	l.measure(row{
		work:      "`convert` from `tlc-xml`, " + thousands(n) + " segments",
		ours:      l.tev("convert in --to xml -o out"),
		against:   "`xmllint`",
		yardstick: tool(xmllint + " in"),
		target:    target{ratio: 2.5, rss: 64 * mib},
	})
}

// markerRow shows the memory that a very long marker list takes.
func markerRow(l *lab) {
	n := l.scaled(2_200_000)
	l.writeMarkers("in.csv", n)
	l.measure(row{
		work:   "`convert` from `csv`, " + thousands(n) + " markers",
		ours:   l.tev("convert in.csv --rate 25 --to xml -o out"),
		target: target{rss: 1024 * mib},
	})
}

// startRow times many starts in one run, since one is over too soon to measure.
func startRow(l *lab) {
	starts := l.scaled(100)
	r := row{
		work:    fmt.Sprintf("`validate` of ten events, started %d times", starts),
		against: "`-released`",
		target:  target{ratio: 1.5},
	}
	if l.released == "" {
		l.printSkipped(r, "-released is not given")
		return
	}
	released, err := filepath.Abs(l.released)
	l.keepError(err)
	l.writeEvents("in.xml", 10)
	loop := fmt.Sprintf(`for i in $(seq %d); do "$0" validate in.xml || exit; done`, starts)
	r.ours = command{"sh", "-c", loop, l.program}
	r.yardstick = command{"sh", "-c", loop, released}
	l.measure(r)
}
