# Each target installs the Debian or Ubuntu packages that it lacks, and says so.
PREFIX ?= $(HOME)/.local
GOTESTFLAGS ?=
LINT = github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
FYNE = fyne.io/tools/cmd/fyne@v1.7.4
NEED = sh .ci/need
COMPILER = gcc libc6-dev
WINDOW = $(COMPILER) pkgconf libgl-dev libx11-dev libxcursor-dev libxrandr-dev libxinerama-dev libxi-dev libxxf86vm-dev \
	libwayland-dev libegl-dev libxkbcommon-dev

.PHONY: build run test lint bench smoke install package windows clean

build:
	@$(NEED) $(WINDOW)
	go build -o cordon .

# The window's own font has no minus sign and no arrow.
run: build
	@$(NEED) fonts-dejavu-core
	./cordon $(FILE)

# The tag swaps the window for Fyne's test driver, so the tests need neither X nor OpenGL.
test:
	@$(NEED) $(COMPILER)
	go test -tags ci -timeout 40m $(GOTESTFLAGS) ./...

lint:
	@$(NEED) $(COMPILER)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet -tags ci ./...
	go run $(LINT) run

bench:
	@$(NEED) $(COMPILER)
	go test -tags ci -p 1 -run '^$$' -bench . ./...

smoke: build
	@$(NEED) xvfb xauth xdotool libgl1-mesa-dri imagemagick
	xvfb-run -a -s '-screen 0 1366x768x24' bash .ci/smoke ./cordon

install: build
	install -d $(PREFIX)/bin $(PREFIX)/share/applications $(PREFIX)/share/icons/hicolor/256x256/apps
	install -m 755 cordon $(PREFIX)/bin/cordon
	install -m 644 assets/icon.png $(PREFIX)/share/icons/hicolor/256x256/apps/app.cordon.Cordon.png
	sed 's|@BIN@|$(abspath $(PREFIX))/bin/cordon|' assets/cordon.desktop > $(PREFIX)/share/applications/app.cordon.Cordon.desktop
	@echo "Installed $(PREFIX)/bin/cordon"

# fyne package raises the build number in FyneApp.toml, so it works on a copy.
package:
	@$(NEED) $(WINDOW) xz-utils
	rm -rf dist/source && mkdir -p dist/source
	cp -R main.go go.mod go.sum FyneApp.toml assets solver store ui dist/source
	cd dist/source && go run $(FYNE) package
	mv dist/source/Cordon.* dist/ && rm -rf dist/source
	@ls -d dist/Cordon.*

windows:
	@$(NEED) gcc-mingw-w64-x86-64
	GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc go build -o dist/cordon.exe .

clean:
	rm -rf cordon dist
