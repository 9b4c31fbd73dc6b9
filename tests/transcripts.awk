# Finds the transcripts in a man page or the README: displays that start with "$ ". Writes the
# commands of each to N.sh, and the output shown to N.out. A line that starts with two spaces goes
# on with the command above it, and so do the lines of a here-document that ends in END.
/^(\.Bd -literal|```console)/ { inside = 1; first = 1; next }
/^(\.Ed|```)/ { inside = 0; next }
!inside { next }
FILENAME !~ /\.md$/ { gsub(/\\e/, "\\") }
first { first = 0; inside = /^\$ /; name = sprintf("%02d", n += inside); if (!inside) next }
here { print > (name ".sh"); here = $0 != "END"; next }
/^\$ / { print substr($0, 3) > (name ".sh"); printf "" > (name ".out"); command = 1; here = /<<'?END'?$/; next }
command && /^  / { print > (name ".sh"); next }
{ print > (name ".out"); command = 0 }
