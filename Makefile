# Each target installs the Debian or Ubuntu packages that it lacks, and says so.
PREFIX ?= $(HOME)/.local
GOTESTFLAGS ?=
LINT = github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
FYNE = fyne.io/tools/cmd/fyne@v1.7.4
NEED = sh .ci/need
MINGW = x86_64-w64-mingw32
FOR_WINDOWS = GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=$(MINGW)-gcc go build -tags accessibility
COMPILER = gcc libc6-dev
WINDOW = $(COMPILER) pkgconf libgl-dev libx11-dev libxcursor-dev libxrandr-dev libxinerama-dev libxi-dev libxxf86vm-dev \
	libwayland-dev libegl-dev libxkbcommon-dev

.PHONY: build run test lint bench smoke install package windows clean

build:
	@$(NEED) $(WINDOW)
	go build -o cordon .

run: build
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
	@$(NEED) xvfb xauth xdotool weston libgl1-mesa-dri libegl-mesa0 imagemagick
	go vet ./ui/internal/window/host
	bash .ci/smoke ./cordon

install: export PREFIX := $(PREFIX)
install: build
	@sh assets/linux/install

# fyne package raises the build number in FyneApp.toml, so it works on a copy. Its archive for Linux
# has no file types, so they are added; and its installer takes the desktop entry's %F for part of the program's name.
package:
	@$(NEED) $(WINDOW) xz-utils
	rm -rf dist/source dist/Cordon.* && mkdir -p dist/source/unpacked
	cp -R main.go go.mod go.sum FyneApp.toml assets solver store ui dist/source
	cd dist/source && go run $(FYNE) package $(if $(filter Darwin,$(shell uname)),--tags accessibility)
	if [ -f dist/source/Cordon.tar.xz ]; then cd dist/source/unpacked && tar -xf ../Cordon.tar.xz && \
		top=$$(dirname $$(find . -name Makefile)) && cp ../assets/linux/*.xml $$top && sed -i 's/ %F//' $$top/Makefile && \
		cat ../assets/linux/file-types.mk >> $$top/Makefile && tar -cJf ../Cordon.tar.xz *; fi
	mv dist/source/Cordon.* dist/ && rm -rf dist/source
	@ls -d dist/Cordon.*

# Windows ties a program either to a console or to none, so there is one of each. A console that is
# given "cordon" takes cordon.com before cordon.exe.
windows:
	@$(NEED) gcc-mingw-w64-x86-64-win32 zip
	rm -rf dist/Cordon dist/Cordon-windows.zip && mkdir -p dist/Cordon
	$(MINGW)-windres $(shell sed -nE 's/^Version = "(.+)\.(.+)\.(.+)"/-DMAJOR=\1 -DMINOR=\2 -DPATCH=\3/p' FyneApp.toml) \
		assets/windows/cordon.rc dist/resources.o
	$(FOR_WINDOWS) -ldflags '-s -extldflags dist/resources.o -H windowsgui' -o dist/Cordon/cordon.exe .
	$(FOR_WINDOWS) -ldflags '-s -extldflags dist/resources.o' -o dist/Cordon/cordon.com .
	cp assets/windows/register.cmd assets/windows/README.txt dist/Cordon
	cd dist && zip -qr Cordon-windows.zip Cordon && rm -r resources.o Cordon
	@ls dist/Cordon-windows.zip

clean:
	rm -rf cordon dist
