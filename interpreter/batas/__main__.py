from batas.command import main

main()
