package main

import "testing"

func TestDelivery(t *testing.T) {
	inScratch(t)
	must(t, "add samples/package samples/chapters.csv -o chapters")
	must(t, "validate chapters --strict")
	tells(t, "validate chapters --delivery", 1, "delivery-track-file-absent", "--with")
	tells(t, "validate chapters --with samples/package --strict", 1, "package-with-unused")
	tells(t, "validate chapters --delivery --no-hashes", 2, "delivery", "no-hashes")

	must(t, "sidecar samples/package samples/chapters.csv -o sidecars")
	must(t, "validate sidecars --with samples/package --delivery --strict")
	save(t, "sidecars/Thumbs.db", "")
	tells(t, "validate sidecars --with samples/package --delivery", 1, "delivery-file-unlisted", "Thumbs.db")
}
