# From the repository's root: docker build -f docker/Dockerfile -t cyberinvest .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/CyberInvest.Cli --configuration Release --use-current-runtime --no-self-contained --output /app

# The plain runtime image lacks the ASP.NET framework, without which the program does not start.
FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /opt/cyberinvest
# A new named volume takes the owner of the folder that it is mounted on.
RUN ln -s /opt/cyberinvest/cyberinvest /usr/local/bin/cyberinvest && install -d -o "$APP_UID" -g "$APP_UID" /var/lib/cyberinvest
USER $APP_UID
WORKDIR /var/lib/cyberinvest
ENTRYPOINT ["cyberinvest"]
CMD ["--help"]
