
# Scenario and run files open by double click.
install: file-types
user-install: user-file-types
file-types: SHARE = $(DESTDIR)$(PREFIX)/share
user-file-types: SHARE = $(DESTDIR)$(HOME)/.local/share
file-types user-file-types:
	install -Dm644 app.cordon.Cordon.xml "$(SHARE)/mime/packages/app.cordon.Cordon.xml"
	install -Dm644 usr/*/share/applications/app.cordon.Cordon.desktop -t "$(SHARE)/applications"
	-update-mime-database "$(SHARE)/mime"
	-update-desktop-database "$(SHARE)/applications"
